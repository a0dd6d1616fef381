return live_workers()
