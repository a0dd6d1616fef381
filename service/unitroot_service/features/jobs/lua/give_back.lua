-- Takes back the attempt of a worker that was told to stop.
local id, step = ARGV[1], ARGV[2]

if tonumber(redis.call('HGET', job_key(id, 'open'), step) or 0) > 0 then
    redis.call('HINCRBY', job_key(id, 'open'), step, -1)
end
