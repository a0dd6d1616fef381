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
local WORKERS = 'unitroot:workers'
local SILENCE_MS = 8000
local USUAL_BUFFER_BYTES = 65536

-- Milliseconds by Redis's clock, the only one that all machines share.
local function now()
    local time = redis.call('TIME')
    return time[1] * 1000 + math.floor(time[2] / 1000)
end

local function fields(id, ...)
    return unpack(redis.call('HMGET', job_key(id), ...))
end

local function numbers(id, ...)
    local values = redis.call('HMGET', job_key(id), ...)
    for position, value in ipairs(values) do
        values[position] = value and tonumber(value)
    end
    return unpack(values)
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

local function unfinished_ids()
    return redis.call('SUNION', jobs_key('queued'), jobs_key('running'))
end

local function live_workers()
    return redis.call('ZRANGEBYSCORE', WORKERS, now() - SILENCE_MS, '+inf')
end

-- In bytes: `maxmemory`, what counts against it, and how much of that is large bodies in transit.
-- The first is 0 if there is no limit, or if this user may not ask.
local function memory()
    local info = redis.pcall('INFO', 'memory', 'clients')
    local function read(name)
        return type(info) == 'string' and tonumber(info:match('\n' .. name .. ':(%d+)')) or 0
    end
    local used = read('used_memory') - read('mem_not_counted_for_evict')
    local in_transit = read('mem_clients_normal') - USUAL_BUFFER_BYTES * read('connected_clients')
    return read('maxmemory'), used, math.max(0, in_transit)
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
