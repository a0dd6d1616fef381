-- Fails the unfinished job that holds the most of a full Redis, and returns its id.
local detail = ARGV[1]

local limit, used, in_transit = memory()
local excess = used - in_transit - limit
if limit == 0 or excess <= 0 then
    return false
end
local largest, most, total = nil, 0, 0
for _, id in ipairs(unfinished_ids()) do
    local held = 0
    for _, part in ipairs({'inputs', 'outputs'}) do
        held = held + (redis.call('MEMORY', 'USAGE', job_key(id, part), 'SAMPLES', 0) or 0)
    end
    total = total + held
    if held > most then
        largest, most = id, held
    end
end
-- Something else has filled it, and failing every job would not help.
if total <= excess then
    return false
end
-- A full Redis lets a script write once it has deleted. DEL frees at once, for the next caller.
redis.call('DEL', job_key(largest, 'inputs'), job_key(largest, 'outputs'))
fail(largest, 'too_large', detail)
return largest
