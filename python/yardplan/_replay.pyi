import numpy as np
from numpy.typing import NDArray

__test__: dict[str, str]  # Cython adds it

def retime_trucks(
    inbound: NDArray[np.intp],
    outbound: NDArray[np.intp],
    ahead: NDArray[np.intp],
    gap: NDArray[np.float64],
    wait: NDArray[np.float64],
    late: NDArray[np.float64],
    slow: NDArray[np.float64],
    delays: NDArray[np.float64],
) -> None: ...
