local id, owner = ARGV[1], ARGV[2]

if not is_owner(id, owner) then
    return {}
end
if not FINISHED[fields(id, 'status')] then
    conclude(id, 'canceled')
end
return whole_job(id)
