-- Put before every other script here. store.py describes the keys.

local function job_key(id, part)
    return 'unitroot:job:' .. id .. (part and ':' .. part or '')
end

local function jobs_key(name)
    return 'unitroot:jobs:' .. name
end

local function owner_key(owner, name)
    return 'unitroot:owner:' .. owner .. ':' .. name
end

local function idempotency_key(owner, digest)
    return owner_key(owner, 'idempotency:' .. digest)
end

local FINISHED = {succeeded = true, failed = true, canceled = true}
local FEW_CHUNKS = 3

-- Milliseconds by Redis's clock, the only one that all machines share.
local function now()
    local time = redis.call('TIME')
    return time[1] * 1000 + math.floor(time[2] / 1000)
end

local function fields(id, ...)
    return unpack(redis.call('HMGET', job_key(id), ...))
end

local function whole_job(id)
    return redis.call('HGETALL', job_key(id))
end

local function is_owner(id, owner)
    return fields(id, 'owner') == owner
end

local function unfinished_count()
    return redis.call('SCARD', jobs_key('queued')) + redis.call('SCARD', jobs_key('running'))
end

local function set_status(id, status)
    local before, owner, sequence = fields(id, 'status', 'owner', 'sequence')
    if before then
        redis.call('ZREM', owner_key(owner, before), id)
        redis.call('SREM', jobs_key(before), id)
    end
    redis.call('HSET', job_key(id), 'status', status)
    redis.call('ZADD', owner_key(owner, status), sequence, id)
    if not FINISHED[status] then
        redis.call('SADD', jobs_key(status), id)
    end
end

-- Opens steps until the job has its share of the workers, plus one, and returns them.
local function open_steps(id, workers)
    local chunks, done, upcoming = fields(id, 'chunks', 'done', 'next')
    chunks, done, upcoming = tonumber(chunks), tonumber(done), tonumber(upcoming)
    local window = math.floor(workers / unfinished_count()) + 1
    -- A job this near its end takes one turn in the queue for all that is left.
    if chunks - done <= FEW_CHUNKS then
        window = FEW_CHUNKS
    end
    local room = window - redis.call('HLEN', job_key(id, 'open'))
    -- The step after the last chunk merges them, so it waits for them all.
    local last = done == chunks and chunks or chunks - 1
    local opened = {}
    for step = upcoming, math.min(upcoming + room - 1, last) do
        redis.call('HSET', job_key(id, 'open'), step, 0)
        opened[#opened + 1] = step
    end
    if #opened > 0 then
        redis.call('HSET', job_key(id), 'next', upcoming + #opened)
    end
    return opened
end

local function drop_work(id)
    for _, part in ipairs({'open', 'inputs', 'outputs'}) do
        redis.call('UNLINK', job_key(id, part))
    end
end

-- Ends an unfinished job. Only from here on can it expire.
local function conclude(id, status)
    local owner, ttl, digest = fields(id, 'owner', 'ttl_seconds', 'idempotency')
    local finished_at = now()
    local expires_at = finished_at + ttl * 1000
    drop_work(id)
    set_status(id, status)
    redis.call('HSET', job_key(id), 'finished_at', finished_at, 'expires_at', expires_at)
    redis.call('ZADD', jobs_key('expiry'), expires_at, id .. ' ' .. owner)
    redis.call('PEXPIREAT', job_key(id), expires_at)
    redis.call('PEXPIREAT', job_key(id, 'result'), expires_at)
    if digest then
        redis.call('PEXPIREAT', idempotency_key(owner, digest), expires_at)
    end
end

local function fail(id, code, detail)
    redis.call('HSET', job_key(id), 'error', cjson.encode({code = code, detail = detail}))
    conclude(id, 'failed')
end

local function unlist(id, owner)
    for _, name in ipairs({'all', 'queued', 'running', 'succeeded', 'failed', 'canceled'}) do
        redis.call('ZREM', owner_key(owner, name), id)
    end
    redis.call('SREM', jobs_key('queued'), id)
    redis.call('SREM', jobs_key('running'), id)
    redis.call('ZREM', jobs_key('expiry'), id .. ' ' .. owner)
end

-- Redis expires a job's own keys, but not its entries in the lists.
local function unlist_expired()
    local expired = redis.call('ZRANGEBYSCORE', jobs_key('expiry'), 0, now(), 'LIMIT', 0, 1000)
    for _, entry in ipairs(expired) do
        unlist(string.match(entry, '^(%x+) (.*)$'))
    end
end

local function is_open(id, step)
    return redis.call('HEXISTS', job_key(id, 'open'), step) == 1
end
