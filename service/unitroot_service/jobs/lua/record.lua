-- Records a chunk exactly once, and returns the steps that open in its place.
local id, step, workers, output = ARGV[1], ARGV[2], tonumber(ARGV[3]), ARGV[4]
local first_count = 5

if redis.call('HDEL', job_key(id, 'open'), step) == 0 then
    return {}
end
if output ~= '' then
    redis.call('HSET', job_key(id, 'outputs'), step, output)
end
local tally = job_key(id, 'tally')
for position = first_count, #ARGV, 2 do
    -- Redis does not undo a script that stops halfway, so an error must end the job.
    if type(redis.pcall('HINCRBY', tally, ARGV[position], ARGV[position + 1])) == 'table' then
        fail(id, 'internal_error', 'A total outgrew 64 bits. Ask for fewer replications.')
        return {}
    end
end

-- The pace is the mean time between chunks, over about the last ten of each worker.
local done = redis.call('HINCRBY', job_key(id), 'done', 1)
local pace, recorded_at, started_at = fields(id, 'pace', 'recorded_at', 'started_at')
local time = now()
local gap = math.max(0, time - (recorded_at or started_at))
pace = tonumber(pace or 0)
pace = pace + (gap - pace) / math.min(done, 10 * math.max(workers, 1))
redis.call('HSET', job_key(id), 'pace', tostring(pace), 'recorded_at', time)
return open_steps(id, workers)
