#!/usr/bin/env python3
"""Time the peers on one benchmark workload, for Compare-Peer.ps1.

It writes the inputs to WORKDIR once, so that EmmaPS can be timed on the same files, and prints the names of the peers
that are installed, the likely fastest first. For each name that it then reads, it prints that peer's seconds: the best
of up to three runs, on all cores, with the input in the page cache.
Needs MDTraj, scikit-learn and a NumPy on a threaded BLAS. deeptime, msmhelper and pymbar are optional.
"""
import argparse
import importlib
import importlib.util
import subprocess
import sys
import time
import warnings
from pathlib import Path

import mdtraj
import numpy as np
import scipy.linalg
import scipy.signal
from sklearn.cluster import KMeans
from sklearn.metrics import pairwise_distances_argmin

try:
    from deeptime import clustering, decomposition, markov
except ImportError:
    clustering = decomposition = markov = None

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("workdir", type=Path)
parser.add_argument("workload")
parser.add_argument("--data", type=Path, default=Path("data"), help="the folder with the public data")
ARGUMENTS = parser.parse_args()
DATA = ARGUMENTS.data.resolve()
WORK = ARGUMENTS.workdir
HP35_LAGS = [1, 2, 5, 10, 20, 50, 100, 200]

# A peer that has taken this long is not run again within one comparison.
ENOUGH_SECONDS = 3


def optional(module):
    return importlib.util.find_spec(module) and importlib.import_module(module)


def stored(name, make):
    path = WORK / name
    if not path.exists():
        np.save(path, make(np.random.default_rng(1)))
    return np.load(path)


def autoregressive(rng, frames, width):
    memory = 1 - np.geomspace(1e-3, 0.5, width)
    columns = [scipy.signal.lfilter([(1 - a * a) ** 0.5], [1, -a], rng.standard_normal(frames)) for a in memory]
    return (np.stack(columns, axis=1) @ rng.standard_normal((width, width))).astype("f4")


def basins(rng):
    wells = rng.standard_normal((20, 10)) * 2
    return (wells[rng.integers(20, size=1_000_000)] + rng.standard_normal((1_000_000, 10))).astype("f4")


def lattice_walk(rng):
    steps = rng.integers(-2, 3, size=(5_000_000, 2))
    folded = np.cumsum(steps, axis=0) % [250, 160]
    x, y = np.minimum(folded, [249, 159] - folded).T
    return (x * 80 + y).astype("i4")


def hp35():
    return stored("hp35.npy", lambda _: np.loadtxt(DATA / "hp35/microstates.txt", dtype="i4"))


def reversible_model(states, lag, sparse=False):
    counts = markov.TransitionCountEstimator(lag, "sliding", sparse=sparse).fit_fetch(states)
    return markov.msm.MaximumLikelihoodMSM(sparse=sparse).fit_fetch(counts.submodel_largest())


def xtc():
    files = sorted(str(f) for f in DATA.glob("trypsin/*.xtc")) * 5
    return {"mdtraj": lambda: [mdtraj.formats.XTCTrajectoryFile(f).read() for f in files]}


def text():
    path = WORK / "table.txt"
    if not path.exists():
        np.savetxt(path, np.random.default_rng(1).standard_normal((3_000_000, 3)) * 10, fmt="%.10g")
    return {"numpy": lambda: np.loadtxt(path)}


def features():
    top = mdtraj.load_topology(str(DATA / "gb3/gb3.pdb"))
    pairs = top.select_pairs("name CA", "name CA")
    files = sorted(str(f) for f in DATA.glob("gb3/*.xtc")) * 5
    return {"mdtraj": lambda: [mdtraj.compute_distances(mdtraj.load(f, top=top), pairs) for f in files]}


def tica_by_blas(x):
    y = x.astype("f8")
    y -= y.mean(axis=0)
    whole, lagged = y.T @ y, y[:-10].T @ y[10:]
    scipy.linalg.eigh(lagged + lagged.T, 2 * whole - y[:10].T @ y[:10] - y[-10:].T @ y[-10:])


def tica():
    x = stored("tica.npy", lambda rng: autoregressive(rng, 491_000, 223))
    return {"numpy": lambda: tica_by_blas(x), "deeptime": decomposition and (lambda: decomposition.TICA(10).fit(x))}


def kmeans():
    x = stored("points.npy", basins)
    start = stored("centers.npy", lambda _: x[:500])
    return {
        "sklearn": lambda: KMeans(500, init=start, n_init=1, max_iter=30, tol=0).fit(x),
        "deeptime": clustering
        and (lambda: clustering.KMeans(500, max_iter=30, tolerance=0, initial_centers=start.copy()).fit(x)),
    }


def assign():
    x = stored("points.npy", basins)
    centers = stored("centers.npy", lambda _: x[:500])
    fitted = KMeans(500, init=centers, n_init=1, max_iter=1).fit(centers)
    return {
        "sklearn": lambda: fitted.predict(x),
        "sklearn-argmin": lambda: pairwise_distances_argmin(x, centers),
        "deeptime": clustering and (lambda: clustering.ClusterModel(centers).transform(x)),
    }


def timescales():
    states = hp35()
    return {
        "deeptime": markov and (lambda: [reversible_model(states, lag).timescales(5) for lag in HP35_LAGS]),
        "deeptime-sparse": markov
        and (lambda: [reversible_model(states, lag, True).timescales(5) for lag in HP35_LAGS]),
    }


def large():
    states = stored("walk.npy", lattice_walk)
    return {"deeptime-sparse": markov and (lambda: reversible_model(states, 2, True).timescales(10))}


def posterior():
    states = hp35()

    def sample():
        counts = markov.TransitionCountEstimator(50, "effective").fit_fetch(states).submodel_largest()
        return [m.timescales(1) for m in markov.msm.BayesianMSM(100).fit_fetch(counts).samples]

    return {"deeptime": markov and sample}


def trypsin(pattern):
    return mdtraj.load(sorted(str(f) for f in DATA.glob(pattern)), top=str(DATA / "trypsin/trypsin.pdb"))


def rmsd():
    """Assign the 800 frames of trypsin/run[1-4] to the 200 of run1 by minimal RMSD over all atoms."""

    def nearest():
        frames, centers = trypsin("trypsin/run[1-4].xtc"), trypsin("trypsin/run1.xtc")
        frames.center_coordinates()
        centers.center_coordinates()
        return np.argmin([mdtraj.rmsd(frames, centers, i, precentered=True) for i in range(len(centers))], axis=0)

    return {"mdtraj": nearest}


def contacts():
    """Closest heavy-atom distances of all protein residue pairs, in every fourth frame of trypsin/run1."""
    return {"mdtraj": lambda: mdtraj.compute_contacts(trypsin("trypsin/run1.xtc")[::4], periodic=False)}


def wide():
    """TICA at lag 10 on 3,000 features, where the eigenproblems count too."""
    x = stored("wide.npy", lambda rng: autoregressive(rng, 30_000, 3_000))
    return {"numpy": lambda: tica_by_blas(x)}


def hmm():
    """Twenty Baum-Welch iterations with four hidden states on HP35 at lag 50, with the starting guess."""
    states = hp35() - 1

    def fit():
        start = markov.hmm.init.discrete.metastable_from_msm(reversible_model(states, 50), 4)
        return markov.hmm.MaximumLikelihoodHMM(start, lagtime=50, maxit=20, accuracy=0).fit(states)

    return {"deeptime": markov and fit}


def pcca():
    """The reversible model of HP35 at lag 50, and eight PCCA+ sets."""
    states = hp35()
    return {"deeptime": markov and (lambda: reversible_model(states, 50).pcca(8))}


def study():
    """A whole new process, from its start: GB3 to torsions, TICA, 200 clusters, 100 posterior samples and 3 sets."""
    script = """
import glob, mdtraj as md, numpy as np
from sklearn.cluster import KMeans
from deeptime import decomposition, markov
runs = [md.load(f, top="gb3/gb3.pdb") for f in sorted(glob.glob("gb3/*.xtc")) * 5]
angles = [np.hstack([md.compute_phi(t)[1], md.compute_psi(t)[1]]) for t in runs]
x = [np.hstack([np.cos(a), np.sin(a)]) for a in angles]
tica = decomposition.TICA(10, dim=5).fit_fetch(x)
y = [tica.transform(a) for a in x]
centers = KMeans(200, n_init=1, random_state=1).fit(np.vstack(y))
counts = markov.TransitionCountEstimator(10, "effective").fit_fetch([centers.predict(a) for a in y]).submodel_largest()
posterior = markov.msm.BayesianMSM(100).fit_fetch(counts)
print([m.timescales(3) for m in posterior.samples], posterior.prior.pcca(3).sets)
"""
    command = [sys.executable, "-c", script]
    return {"python": markov and (lambda: subprocess.run(command, cwd=DATA, capture_output=True, check=True))}


def scan():
    """The lag scan of timescales without detailed balance. The first call compiles, and is not timed."""
    states = hp35()
    msmhelper = optional("msmhelper")
    if not msmhelper:
        return {}
    msmhelper.msm.implied_timescales(states[:10_000], [1], ntimescales=2)
    return {"msmhelper": lambda: msmhelper.msm.implied_timescales(states, HP35_LAGS, ntimescales=5)}


def umbrellas(rng):
    """Forty windows of 5,000 frames, with springs of 100 kT at 0, 0.1, ... on the potential 2 x^2 kT."""
    centers = np.arange(40)[:, None] / 10
    return (centers * 100 / 104 + rng.standard_normal((40, 5_000)) / 104**0.5).astype("f4")


def mbar():
    """The free energies of the umbrella windows, from the coordinate."""
    x = stored("umbrellas.npy", umbrellas)
    for index, window in enumerate(x):
        stored(f"window{index}.npy", lambda _: window)
    pymbar = optional("pymbar")

    def solve():
        energies = 50 * (x.ravel().astype("f8") - np.arange(len(x))[:, None] / 10) ** 2
        return pymbar.MBAR(energies, [x.shape[1]] * len(x)).f_k

    return {"pymbar": pymbar and solve}


def best_of_three(run):
    times = []
    while len(times) < 3 and sum(times) < ENOUGH_SECONDS:
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def main():
    every = [xtc, text, features, tica, kmeans, assign, timescales, large, posterior]
    every += [rmsd, contacts, wide, hmm, pcca, study, scan, mbar]
    workloads = {workload.__name__: workload for workload in every}
    if ARGUMENTS.workload not in workloads:
        parser.error(f"There is no workload '{ARGUMENTS.workload}'. There are: {', '.join(workloads)}.")

    # Only answers go to the standard output, whatever a peer prints.
    answers = sys.stdout
    sys.stdout = sys.stderr
    warnings.simplefilter("ignore")
    WORK.mkdir(parents=True, exist_ok=True)
    peers = workloads[ARGUMENTS.workload]()
    print(*(name for name, run in peers.items() if run), file=answers, flush=True)
    for line in sys.stdin:
        print(best_of_three(peers[line.strip()]), file=answers, flush=True)


if __name__ == "__main__":
    main()
