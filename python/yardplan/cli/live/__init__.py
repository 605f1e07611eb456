"""The parts of `yardplan replan`: the updated jobs, who works, and how much may change."""
