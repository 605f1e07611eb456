"""Time-space networks, after Kliewer, Mellouli and Suhl (2006).

Nodes 0 to n - 1 are the jobs' arrivals, and nodes n to 2n - 1 their departures. A path from an
arrival to a departure is a link, so far fewer arcs are needed than there are links. Each
function takes `leaves`, the time by which each job needs its spotter.
"""

from typing import NamedTuple

import numpy as np


class Arcs(NamedTuple):
    tails: np.ndarray
    heads: np.ndarray


class LinesByPlace(NamedTuple):
    tails: np.ndarray
    heads: np.ndarray
    drives: np.ndarray  # seconds of empty driving on each arc
    arrivals: np.ndarray  # the time of each arrival
    first_departures: np.ndarray  # the node at which each line of departures begins


def lines_by_place(day, leaves):
    """Each place has a line of arrivals and a line of departures, along which waiting is free.

    Between two places, only the last arrival that catches a departure gets an arc to it.
    """
    jobs = len(leaves)
    arriving, leaving = np.lexsort((day.end, day.destination)), np.lexsort((leaves, day.origin))
    arrivals, arrives_at = day.end[arriving], day.destination[arriving]
    departures, leaves_from = leaves[leaving], day.origin[leaving]
    arrival_follows = arrives_at[1:] == arrives_at[:-1]
    places, firsts = np.unique(leaves_from, return_index=True)

    waits = np.flatnonzero(
        np.concatenate((arrival_follows, [False], leaves_from[1:] == leaves_from[:-1]))
    )
    arcs = [(waits, waits + 1, np.zeros(len(waits)))]
    for place, first, stop in zip(places, firsts, [*firsts[1:], jobs], strict=True):
        drives = day.travel[arrives_at, place]
        caught = first + np.searchsorted(departures[first:stop], arrivals + drives)
        kept = caught < stop
        kept[:-1] &= ~arrival_follows | (caught[1:] != caught[:-1])
        arcs.append((np.flatnonzero(kept), jobs + caught[kept], drives[kept]))
    return LinesByPlace(*map(np.concatenate, zip(*arcs, strict=True)), arrivals, jobs + firsts)


def one_line(day, leaves):
    """For short drives between many places. It tells which links exist, but not their drives.

    All departures stand in one line, nodes 2n to 3n - 1. An arrival joins it once even its
    longest drive would be over, and has arcs of its own only to the departures before that.
    """
    jobs = len(leaves)
    leaving = np.argsort(leaves, kind="stable")
    departures = leaves[leaving]
    soonest = np.searchsorted(departures, day.end)
    joins = np.searchsorted(departures, day.end + day.longest_drives)

    counts = joins - soonest
    before = np.repeat(np.arange(jobs), counts)
    after = np.arange(len(before)) + np.repeat(joins - counts.cumsum(), counts)
    caught = day.end[before] + day.drive(before, leaving[after]) <= departures[after]

    joining, line = np.flatnonzero(joins < jobs), 2 * jobs + np.arange(jobs)
    tails = (before[caught], joining, line[:-1], line)
    heads = (jobs + after[caught], line[joins[joining]], line[1:], line - jobs)
    return Arcs(np.concatenate(tails), np.concatenate(heads))
