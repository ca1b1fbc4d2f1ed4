"""A host solver drives the time steps: the flow's pressure drops as the wall moves away."""

import structfrag as sf
from structfrag.embedding import WallStepper

wall = sf.read_case("examples/wall.toml").member
stepper, step = WallStepper(wall), 0.005
velocity = 0.0
for tick in range(1, 101):
    flow = 4.0 * min(tick * step / 0.05, 1.0)  # m/s
    for _ in range(20):
        state = stepper.trial(step, 300 * (flow - velocity) ** 2)
        settled, velocity = abs(state.velocity - velocity) < 1e-6, state.velocity
        if settled:
            break
    stepper.commit()

rigid = wall.response(sf.loads.Record(times=[0, 0.025, 0.05, 0.5], pressures=[0, 1200, 4800, 4800]))
print(f"{state.peak_displacement:.3f} m", state.collapsed)  # 0.128 m False
print(f"{rigid.peak_displacement:.3f} m with no coupling")  # 0.180 m with no coupling
