"""The experiments of the paper, and those that go beyond it."""

from yardplan.study.executors import dask_cluster, local_processes
from yardplan.study.result_tables import ResultTable
from yardplan.study.run import EXPERIMENTS, run_study

__all__ = ["EXPERIMENTS", "ResultTable", "dask_cluster", "local_processes", "run_study"]
