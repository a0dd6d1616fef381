-- Records a chunk exactly once.
-- The output replaces the earlier ones that it names. If one is gone, nothing is done, and it returns 0.
local id, step, output = ARGV[1], ARGV[2], ARGV[3]
local absorbed = {unpack(ARGV, 4)}
local outputs = job_key(id, 'outputs')

if not is_open(id, step) then
    return 1
end
for _, earlier in ipairs(absorbed) do
    if redis.call('HEXISTS', outputs, earlier) == 0 then
        return 0
    end
end
redis.call('HDEL', job_key(id, 'open'), step)
for _, earlier in ipairs(absorbed) do
    redis.call('HDEL', outputs, earlier)
end
redis.call('HSET', outputs, step, output)
redis.call('HDEL', job_key(id), 'share:' .. step)

-- The pace is the mean time between chunks, over about the last ten of each worker.
local done = redis.call('HINCRBY', job_key(id), 'done', 1)
local pace, recorded_at, started_at = fields(id, 'pace', 'recorded_at', 'started_at')
local time = now()
local gap = math.max(0, time - (recorded_at or started_at))
pace = tonumber(pace or 0)
pace = pace + (gap - pace) / math.min(done, 10 * math.max(#live_workers(), 1))
redis.call('HSET', job_key(id), 'pace', tostring(pace), 'recorded_at', time)
return 1
