-- Returns every open step, to one caller in each period.
local period_ms = ARGV[1]

unlist_expired()
if unfinished_count() == 0 or not redis.call('SET', jobs_key('swept'), 1, 'NX', 'PX', period_ms) then
    return {}
end
local steps = {}
for _, id in ipairs(unfinished_ids()) do
    if redis.call('EXISTS', job_key(id)) == 1 then
        for _, step in ipairs(redis.call('HKEYS', job_key(id, 'open'))) do
            steps[#steps + 1] = {id, step}
        end
    else
        -- Evicted or removed by hand: it must not hold a place in the queue for ever.
        redis.call('SREM', jobs_key('queued'), id)
        redis.call('SREM', jobs_key('running'), id)
        drop_work(id)
    end
end
return steps
