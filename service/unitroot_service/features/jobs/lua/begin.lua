-- Counts an attempt at a step. Returns its number and the job, or nothing if it must not run.
local id, step, max_attempts, newest_format = ARGV[1], ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[4])

if not is_open(id, step) or tonumber((fields(id, 'format'))) > newest_format then
    return false
end
-- Counted before the work, because a worker that dies cannot report it.
local attempt = redis.call('HINCRBY', job_key(id, 'open'), step, 1)
if attempt > max_attempts then
    fail(id, 'worker_lost', ARGV[5])
    return false
end
if fields(id, 'status') == 'queued' then
    set_status(id, 'running')
    redis.call('HSET', job_key(id), 'started_at', now())
end
return {attempt, whole_job(id)}
