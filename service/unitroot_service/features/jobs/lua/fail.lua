local id, step, code, detail = ARGV[1], ARGV[2], ARGV[3], ARGV[4]

if redis.call('HDEL', job_key(id, 'open'), step) == 1 then
    fail(id, code, detail)
end
