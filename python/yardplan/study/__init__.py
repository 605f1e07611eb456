"""The experiments of the paper, and those that go beyond it."""

from .executors import dask_cluster, local_processes
from .run import EXPERIMENTS, run_study
from .tables import Table

__all__ = ["EXPERIMENTS", "Table", "dask_cluster", "local_processes", "run_study"]
