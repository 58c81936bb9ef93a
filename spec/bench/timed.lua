---Runs `work`, which is not charged for the garbage left by setting it up.
---@param work fun(): integer?
---@return { seconds: number, result: integer? } figures its CPU time and what it returned
return function(work)
  collectgarbage()
  local start = os.clock()
  local result = work()
  return { seconds = os.clock() - start, result = result }
end
