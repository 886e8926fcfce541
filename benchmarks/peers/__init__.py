"""Other solvers on our Problems: vehicles at place 0, fixed supply, no sharing.

Each peer gets its whole time limit after its model is built, and returns routes only. Our own
audit scores them.
"""

from benchmarks.peers import hgs, ortools, pyvrp, vroom

PEERS = {
    "PyVRP": pyvrp.routes,
    "OR-Tools": ortools.routes,
    "HGS": hgs.routes,
    "VROOM": vroom.routes,
}
