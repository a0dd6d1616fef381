-- Opens a step for each worker that has none, and returns them. Nothing else opens a step, so the
-- queue stays short, and who goes next is decided only when a worker is free.
local caller_is_free, newest_format = tonumber(ARGV[1]), tonumber(ARGV[2])

-- Jobs with this much left take equal turns. A shorter one goes ahead of them.
local LONG_SECONDS = 5

local function has_step(job)
    -- The step after the last chunk merges them, so it waits for them all.
    return job.next < job.chunks or (job.next == job.chunks and job.done == job.chunks)
end

local jobs, running, waiting, turn = {}, 0, 0, 0
for _, id in ipairs(unfinished_ids()) do
    local format, chunks, done, upcoming, seconds, last_turn, created_at =
        numbers(id, 'format', 'chunks', 'done', 'next', 'seconds', 'turn', 'created_at')
    if format and format <= newest_format then
        for _, attempts in ipairs(redis.call('HVALS', job_key(id, 'open'))) do
            if tonumber(attempts) > 0 then
                running = running + 1
            else
                waiting = waiting + 1
            end
        end
        turn = math.max(turn, last_turn or 0)
        jobs[#jobs + 1] = {
            id = id, chunks = chunks, done = done, next = upcoming, turn = last_turn,
            seconds = seconds or chunks, created_at = created_at,
        }
    end
end

for _, job in ipairs(jobs) do
    -- A new job starts to wait now.
    if not job.turn then
        job.turn = turn
        redis.call('HSET', job_key(job.id), 'turn', turn)
    end
end

-- The turn by which the job would end if all shared alike. It stands still while the job waits,
-- so no stream of short jobs can hold a long one back for ever.
local function due(job)
    local seconds_left = job.seconds * (job.chunks - job.next) / job.chunks
    return job.turn + math.min(seconds_left, LONG_SECONDS) * #jobs
end

local function goes_before(job, other)
    return due(job) < due(other) or (due(job) == due(other) and job.created_at < other.created_at)
end

-- A dead worker's step counts as running until its lease ends, so a free caller is believed.
local free = math.max(#live_workers() - running, caller_is_free)
local opened = {}
for _ = 1, free - waiting do
    local first
    for _, job in ipairs(jobs) do
        if has_step(job) and (not first or goes_before(job, first)) then
            first = job
        end
    end
    if not first then
        break
    end
    redis.call('HSET', job_key(first.id, 'open'), first.next, 0)
    opened[#opened + 1] = {first.id, first.next}
    turn = turn + 1
    first.next, first.turn = first.next + 1, turn
    redis.call('HSET', job_key(first.id), 'next', first.next, 'turn', turn)
end
return opened
