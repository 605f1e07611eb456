"""The parts of `yardplan replan`: what has happened, who works, and how much may change."""
