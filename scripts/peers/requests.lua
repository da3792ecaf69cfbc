-- Has wrk send, in turn, the requests of a file whose lines are "path tenant token".
local requests, turn = {}, 0

function init(args)
  for line in io.lines(args[1]) do
    local path, tenant, token = line:match("(%S+) (%S+) (%S+)")
    table.insert(requests, wrk.format("GET", path, { ["X-Tenant-ID"] = tenant, Authorization = "Bearer " .. token }))
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end
