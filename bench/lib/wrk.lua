-- Sends the cookies in turn and compares every reply with the upstream's: to wrk, a 302 is no error.
-- Arguments: a file with one Cookie header a line, and the expected body.

local threads, requests, turn, expected = {}, {}, 0, nil

-- Globals, so that done() can read them from each thread.
wrong, sample = 0, ""

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  for cookie in io.lines(args[1]) do
    table.insert(requests, wrk.format(nil, nil, { Cookie = cookie, Accept = "application/json" }))
  end
  expected = args[2]
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end

function response(status, _, body)
  if status ~= 200 or body ~= expected then
    wrong = wrong + 1
    sample = status .. " " .. (body or ""):sub(1, 200):gsub("%c", " ")
  end
end

function done(summary, latency)
  local errors, total = summary.errors, 0
  for _, thread in ipairs(threads) do
    total = total + thread:get("wrong")
    if thread:get("wrong") > 0 then print("wrong reply: " .. thread:get("sample")) end
  end
  print(string.format(
    'result: {"requests":%d,"seconds":%f,"p99Ms":%f,"wrong":%d,"socketErrors":%d}',
    summary.requests, summary.duration / 1e6, latency:percentile(99) / 1e3, total,
    errors.connect + errors.read + errors.write + errors.timeout
  ))
end
