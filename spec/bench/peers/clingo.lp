% Times the grounding of the program part `rules`, which is all the work that a definite program
% takes, and counts the atoms that it added to the facts.
#script (lua)
function main(control)
  control:ground { { "base", {} } }
  local facts = #control.symbolic_atoms
  local start = os.clock()
  control:ground { { "rules", {} } }
  local seconds = os.clock() - start
  print(string.format("seconds=%f result=%d", seconds, #control.symbolic_atoms - facts))
end
#end.
