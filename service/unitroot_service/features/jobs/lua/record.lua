-- Records a chunk exactly once, and returns the steps that open in its place.
-- The output replaces the earlier ones that it names. If one is gone, nothing is done or returned.
local id, step, workers, output = ARGV[1], ARGV[2], tonumber(ARGV[3]), ARGV[4]
local absorbed = {unpack(ARGV, 5)}
local outputs = job_key(id, 'outputs')

if not is_open(id, step) then
    return {}
end
for _, earlier in ipairs(absorbed) do
    if redis.call('HEXISTS', outputs, earlier) == 0 then
        return false
    end
end
redis.call('HDEL', job_key(id, 'open'), step)
for _, earlier in ipairs(absorbed) do
    redis.call('HDEL', outputs, earlier)
end
redis.call('HSET', outputs, step, output)

-- The pace is the mean time between chunks, over about the last ten of each worker.
local done = redis.call('HINCRBY', job_key(id), 'done', 1)
local pace, recorded_at, started_at = fields(id, 'pace', 'recorded_at', 'started_at')
local time = now()
local gap = math.max(0, time - (recorded_at or started_at))
pace = tonumber(pace or 0)
pace = pace + (gap - pace) / math.min(done, 10 * math.max(workers, 1))
redis.call('HSET', job_key(id), 'pace', tostring(pace), 'recorded_at', time)
return open_steps(id, workers)
