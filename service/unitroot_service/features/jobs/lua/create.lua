-- Returns the outcome, the job, and the bytes that are free if those are too few.
local id, owner, digest, fingerprint, queue_limit = unpack(ARGV, 1, 5)
local format, kind, request, chunks, seconds, output_bytes, input_bytes, ttl = unpack(ARGV, 6, 13)
local stored_by, first_input = ARGV[14], 15

-- The rest of `maxmemory` is for the queue, for buffers, and for estimates that fall short.
local USABLE_SHARE = 0.9

-- What unfinished jobs have yet to write.
local function promised_bytes()
    local total = 0
    for _, other in ipairs(unfinished_ids()) do
        local bytes, done, all = numbers(other, 'output_bytes', 'done', 'chunks')
        total = total + (bytes and bytes * (all - done) / all or 0)
    end
    return total
end

-- The client sent this twice because it lost the first reply.
if is_owner(id, owner) then
    return {'accepted', whole_job(id), 0}
end
local earlier = digest ~= '' and redis.call('GET', idempotency_key(owner, digest))
if earlier and is_owner(earlier, owner) then
    if fields(earlier, 'fingerprint') ~= fingerprint then
        return {'conflict', whole_job(earlier), 0}
    end
    return {'accepted', whole_job(earlier), 0}
end
if unfinished_count() >= tonumber(queue_limit) then
    return {'queue_full', {}, 0}
end
local limit, used = memory()
if limit > 0 then
    -- The inputs are in memory already, as this script's arguments.
    local free = math.max(0, USABLE_SHARE * limit - (used - input_bytes) - promised_bytes())
    if input_bytes + output_bytes > free then
        local is_alone = unfinished_count() + redis.call('ZCARD', jobs_key('expiry')) == 0
        local never = is_alone or input_bytes + output_bytes > USABLE_SHARE * limit
        return {never and free > 0 and 'never_fits' or 'no_room', {}, free}
    end
end

-- A full Redis refuses only a script's first write, so that one must be a write that adds data.
local sequence = redis.call('INCR', owner_key(owner, 'sequence'))
redis.call('HSET', job_key(id),
    'format', format, 'stored_by', stored_by, 'id', id, 'owner', owner, 'sequence', sequence,
    'kind', kind, 'request', request, 'chunks', chunks, 'next', 0, 'done', 0,
    'seconds', seconds, 'output_bytes', output_bytes, 'created_at', now(), 'ttl_seconds', ttl)
if digest ~= '' then
    redis.call('HSET', job_key(id), 'idempotency', digest, 'fingerprint', fingerprint)
    redis.call('SET', idempotency_key(owner, digest), id)
end
for position = first_input, #ARGV do
    redis.call('HSET', job_key(id, 'inputs'), position - first_input, ARGV[position])
end
redis.call('ZADD', owner_key(owner, 'all'), sequence, id)
set_status(id, 'queued')
return {'accepted', whole_job(id), 0}
