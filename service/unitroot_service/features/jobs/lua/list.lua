-- Returns a page of an owner's jobs, newest first, and where the next page starts, if one does.
local owner, status, before, count = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4])

unlist_expired()
local list = owner_key(owner, status)
local ids = redis.call('ZREVRANGEBYSCORE', list, '(' .. before, '-inf', 'LIMIT', 0, count + 1)
local page = {}
for position = 1, math.min(count, #ids) do
    page[position] = whole_job(ids[position])
end
return {page, #ids > count and redis.call('ZSCORE', list, ids[count]) or ''}
