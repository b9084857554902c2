"""HiGHS with its defaults on one thread, but for a gap of 0. Arguments: an MPS file and the seconds that it may take."""

import json
import math
import sys

import highspy

highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 1)
highs.setOptionValue("mip_rel_gap", 0.0)
highs.setOptionValue("time_limit", float(sys.argv[2]))
highs.readModel(sys.argv[1])
highs.run()
is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
info = highs.getInfo()
found = {"bound": info.mip_dual_bound, "objective": info.objective_function_value}
print(json.dumps({"isOptimal": is_optimal, **{name: x if math.isfinite(x) else 0 for name, x in found.items()}}))
