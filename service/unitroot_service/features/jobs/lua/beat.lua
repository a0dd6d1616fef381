-- Notes that a worker is alive, and the newest format that it can run.
redis.call('ZADD', WORKERS, now(), ARGV[1])
redis.call('ZREMRANGEBYSCORE', WORKERS, '-inf', now() - SILENCE_MS)
for format = 1, tonumber(ARGV[2]) do
    redis.call('SET', WORKERS .. ':format:' .. format, '', 'PX', SILENCE_MS)
end
