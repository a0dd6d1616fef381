-- Notes that a worker is alive.
redis.call('ZADD', WORKERS, now(), ARGV[1])
redis.call('ZREMRANGEBYSCORE', WORKERS, '-inf', now() - SILENCE_MS)
