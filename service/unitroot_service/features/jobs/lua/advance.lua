-- Notes how far a long chunk has come, and how long all of it will take at that pace.
local id, step, share, chunk_ms = ARGV[1], ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[4])

-- Progress does not go back when a chunk has to start again.
if not is_open(id, step) or share <= (numbers(id, 'share:' .. step) or 0) then
    return
end
redis.call('HSET', job_key(id), 'share:' .. step, tostring(share))
if numbers(id, 'done') == 0 then
    local side_by_side = redis.call('HLEN', job_key(id, 'open'))
    redis.call('HSET', job_key(id), 'pace', tostring(chunk_ms / side_by_side))
end
