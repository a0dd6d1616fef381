local id, owner = ARGV[1], ARGV[2]

if not is_owner(id, owner) then
    return 0
end
local digest = fields(id, 'idempotency')
if digest then
    redis.call('DEL', idempotency_key(owner, digest))
end
drop_work(id)
unlist(id, owner)
redis.call('UNLINK', job_key(id), job_key(id, 'result'))
return 1
