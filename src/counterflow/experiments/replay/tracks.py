"""Make one track for each real person, and tell who was seen to leave."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from counterflow.trajectories.checks import LONGEST_GAP

#: A velocity at an end of a track is taken over so many seconds, and a heading over so many metres.
_SECONDS, _METRES = 0.5, 1.0
#: A piece continues a track if it begins within so many metres of where that was leading, and so
#: many more for each second between them, and if their velocities differ by at most so many m/s.
_MISS, _MISS_A_SECOND, _CHANGE = 0.3, 0.2, 0.7
#: A track was lost if several, and over this share, of those who pass its end go on for so many
#: metres.
_MANY, _ONWARD = 0.3, 1.5
#: People pass a place if they come within so many metres. A turn by 60° counts as much.
_BY = 0.5
#: In m/s. Nobody enters faster, whatever the tracker says.
_FASTEST = 5.0


class Track(NamedTuple):
    """Times in seconds, and places in metres as x + iy."""

    time: np.ndarray
    place: np.ndarray

    def backwards(self) -> "Track":
        return Track(-self.time[::-1], self.place[::-1])

    @property
    def first_velocity(self) -> complex:
        k = min(np.searchsorted(self.time, self.time[0] + _SECONDS - 1e-6), len(self.time) - 1)
        velocity = (self.place[k] - self.place[0]) / (self.time[k] - self.time[0] or 1)
        return velocity * min(1, _FASTEST / (abs(velocity) or 1))

    @property
    def last_velocity(self) -> complex:
        return -self.backwards().first_velocity

    @property
    def next_place(self) -> complex:
        """Where it would be in one more frame, which is just beyond whatever ended it."""
        return 2 * self.place[-1] - self.place[-2:][0]

    @property
    def last_heading(self) -> complex:
        """Of length 1, unless the whole track is too short to show it."""
        steps = self.place[-1] - self.place[::-1]
        far = np.flatnonzero(abs(steps) >= _METRES)
        step = steps[far[0] if far.size else -1]
        return step / max(abs(step), _METRES / 4)


def tracks_of(rows: pd.DataFrame, frame_rate: float, first_frame: int) -> tuple[list[Track], int]:
    """The tracks in an order that no id decides, and how many breaks were bridged."""
    pieces = []
    for _, own in rows.groupby("id"):
        x, y = (own[axis].to_numpy().round(6) for axis in "xy")
        track = Track((own.frame.to_numpy() - first_frame) / frame_rate, x + 1j * y)
        pieces.append((track, own.person.iloc[0]))
    pieces.sort(key=lambda piece: _rank(piece[0]))
    follows = _sequels([track for track, _ in pieces], [person for _, person in pieces])
    tracks, later = [], set(follows.values())
    for k in (k for k in range(len(pieces)) if k not in later):
        chain = [k]
        while chain[-1] in follows:
            chain.append(follows[chain[-1]])
        time, place = map(np.concatenate, zip(*(pieces[n][0] for n in chain), strict=True))
        every = (
            np.arange(round(time[0] * frame_rate), round(time[-1] * frame_rate) + 1) / frame_rate
        )
        tracks.append(Track(every, np.interp(every, time, place)))
    return tracks, len(follows)


def _rank(track: Track) -> tuple[float, ...]:
    length = round(abs(np.diff(track.place)).sum(), 2)
    return track.time[0], track.time[-1], length, track.place[0].real, track.place[0].imag


def _sequels(pieces: list[Track], persons: list[object]) -> dict[int, int]:
    """For each piece that breaks off, the one that continues it. They are in order of time."""
    begins, firsts = (np.array([piece[k][0] for piece in pieces]) for k in (0, 1))
    velocities, fits = np.array([piece.first_velocity for piece in pieces]), []
    latest: dict[object, int] = {}
    for k, piece in enumerate(pieces):
        if (before := latest.get(persons[k])) is not None:  # the same id, after a long gap
            gap, way = (piece[n][0] - pieces[before][n][-1] for n in (0, 1))
            was_near = gap > LONGEST_GAP and abs(way / gap - velocities[k]) < _CHANGE
            fits += [(0.0, before, k)] * bool(was_near)
        latest[persons[k]], velocity = k, piece.last_velocity
        span = np.searchsorted(begins, piece.time[-1] + np.array([0, LONGEST_GAP]) + 1e-6)
        others = np.arange(*span)
        gaps = begins[others] - piece.time[-1]
        miss = abs(piece.place[-1] + gaps * (velocity + velocities[others]) / 2 - firsts[others])
        miss /= _MISS + _MISS_A_SECOND * gaps
        is_like = (miss < 1) & (abs(velocities[others] - velocity) < _CHANGE)
        fits += [(far, k, n) for far, n in zip(miss[is_like], others[is_like], strict=True)]
    follows: dict[int, int] = {}
    taken = set()
    for _, k, n in sorted(fits):
        if k not in follows and n not in taken:
            follows[k] = int(n)
            taken.add(n)
    return follows


class Passers:
    """Finds who came by the end of a track, going the same way."""

    def __init__(self, tracks: list[Track], film_end: float = np.inf) -> None:
        points, owners, onward = [], [], []
        for k, track in enumerate(tracks):
            walked = np.r_[0, abs(np.diff(track.place)).cumsum()]
            marks = np.linspace(0, walked[-1], int(walked[-1] / 0.2) + 2)
            here, before, after = (np.interp(marks + d, walked, track.place) for d in (0, -1, 0.2))
            points.append(_point(here, (after - before) / np.maximum(abs(after - before), 0.25)))
            owners.append(np.full(marks.size, k))
            # Those who go round and round get no further from their end, but they do go on.
            goes_on = (abs(track.place[-1] - here) > _ONWARD) | (walked[-1] - marks > 5)
            onward.append(goes_on | (track.time[-1] > film_end - 1e-6))
        self._tree = KDTree(np.concatenate(points))
        self._owners, self._onward = np.concatenate(owners), np.concatenate(onward)

    def go_on(self, track: Track) -> bool:
        """Whether many of them walked on, so that its end is no exit."""
        near = np.array(self._tree.query_ball_point(_end(track), _BY), int)
        everybody = np.unique(self._owners[near]).size
        stop = np.unique(self._owners[near[~self._onward[near]]]).size
        if stop <= 1:
            return np.unique(self._owners[near[self._onward[near]]]).size > 1
        return everybody - stop > max(_MANY * everybody, 2)

    def nearest(self, track: Track) -> int:
        """The number of the one who came closest."""
        return int(self._owners[self._tree.query(_end(track))[1]])


def _end(track: Track) -> np.ndarray:
    return _point(track.place[-1:], np.array([track.last_heading]))[0]


def _point(place: np.ndarray, heading: np.ndarray) -> np.ndarray:
    return np.c_[place.real, place.imag, _BY * heading.real, _BY * heading.imag]
