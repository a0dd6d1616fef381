local id, step, result = ARGV[1], ARGV[2], ARGV[3]

if redis.call('HDEL', job_key(id, 'open'), step) == 1 then
    redis.call('SET', job_key(id, 'result'), result)
    conclude(id, 'succeeded')
end
