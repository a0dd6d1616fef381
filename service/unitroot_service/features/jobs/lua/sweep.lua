-- Returns every open step, to one caller in each period.
local workers, period_ms = tonumber(ARGV[1]), ARGV[2]

unlist_expired()
if unfinished_count() == 0 or not redis.call('SET', jobs_key('swept'), 1, 'NX', 'PX', period_ms) then
    return {}
end
local steps = {}
for _, status in ipairs({'running', 'queued'}) do
    for _, id in ipairs(redis.call('SMEMBERS', jobs_key(status))) do
        if redis.call('EXISTS', job_key(id)) == 1 then
            open_steps(id, workers)
            steps[#steps + 1] = {id, redis.call('HKEYS', job_key(id, 'open'))}
        else
            -- Evicted or removed by hand: it must not hold a place in the queue for ever.
            redis.call('SREM', jobs_key(status), id)
            drop_work(id)
        end
    end
end
return steps
