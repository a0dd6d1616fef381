-- Notes that a worker is alive, and the newest format that it can run.
redis.call('ZADD', WORKERS, now(), ARGV[1])
redis.call('ZREMRANGEBYSCORE', WORKERS, '-inf', now() - SILENCE_MS)

local formats = WORKERS .. ':formats'
redis.call('HSET', formats, ARGV[1], ARGV[2])
for _, name in ipairs(redis.call('HKEYS', formats)) do
    if not redis.call('ZSCORE', WORKERS, name) then
        redis.call('HDEL', formats, name)
    end
end
