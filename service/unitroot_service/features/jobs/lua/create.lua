-- Returns the outcome, the job, and the steps to put on the queue.
local id, owner, digest, fingerprint = ARGV[1], ARGV[2], ARGV[3], ARGV[4]
local limit, workers = tonumber(ARGV[5]), tonumber(ARGV[6])
local format, kind, request, chunks, ttl = unpack(ARGV, 7, 11)
local first_input = 12

-- The client sent this twice because it lost the first reply.
if is_owner(id, owner) then
    return {'accepted', whole_job(id), {}}
end
local earlier = digest ~= '' and redis.call('GET', idempotency_key(owner, digest))
if earlier and is_owner(earlier, owner) then
    if fields(earlier, 'fingerprint') ~= fingerprint then
        return {'conflict', {}, {}}
    end
    return {'accepted', whole_job(earlier), {}}
end
if unfinished_count() >= limit then
    return {'full', {}, {}}
end

-- A full Redis refuses only a script's first write, so that one must be a write that adds data.
local sequence = redis.call('INCR', owner_key(owner, 'sequence'))
redis.call('HSET', job_key(id),
    'format', format, 'id', id, 'owner', owner, 'sequence', sequence, 'kind', kind,
    'request', request, 'chunks', chunks, 'next', 0, 'done', 0,
    'created_at', now(), 'ttl_seconds', ttl)
if digest ~= '' then
    redis.call('HSET', job_key(id), 'idempotency', digest, 'fingerprint', fingerprint)
    redis.call('SET', idempotency_key(owner, digest), id)
end
for position = first_input, #ARGV do
    redis.call('HSET', job_key(id, 'inputs'), position - first_input, ARGV[position])
end
redis.call('ZADD', owner_key(owner, 'all'), sequence, id)
set_status(id, 'queued')
local opened = open_steps(id, workers)
return {'accepted', whole_job(id), opened}
