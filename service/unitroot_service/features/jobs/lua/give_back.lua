-- Takes back the attempt of a worker that was told to stop.
local id, step = ARGV[1], ARGV[2]

if is_open(id, step) then
    redis.call('HINCRBY', job_key(id, 'open'), step, -1)
end
