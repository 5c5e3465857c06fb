"""Simulates one run of the peptide with guanidinium: `python3 simulate.py 1` writes run1.xtc."""

import sys

import openmm
from mdtraj.formats import XTCTrajectoryFile
from openmm import app, unit

FORCE_FIELDS = "/usr/share/gromacs/top"  # where Debian's gromacs-data has amber99sb-ildn.ff
TEMPERATURE = 500  # K; hot, so that the peptide changes shape much faster than the ligand leaves
DIELECTRIC = 7.2  # divides every Coulomb term; chosen so that the ligand is bound for about 100 ps at a time
FRICTION = 0.5  # 1/ps; about a hundredth of that in water, so that the ligand crosses the box quickly
CUTOFF = 1.3  # nm, between the two molecules
STEP = 0.005  # ps; possible with heavy hydrogens and all bonds constrained
STEPS_PER_FRAME = 500  # 2.5 ps
DISCARDED_FRAMES = 4  # lets the minimized structure warm up
FRAME_COUNT = 3200  # 8 ns
COULOMB = 138.935458  # kJ nm / (mol e^2)


def screen_charges(nonbonded):
    """Divides every Coulomb term by the dielectric constant."""
    for atom in range(nonbonded.getNumParticles()):
        charge, sigma, epsilon = nonbonded.getParticleParameters(atom)
        nonbonded.setParticleParameters(atom, charge / DIELECTRIC**0.5, sigma, epsilon)
    for pair in range(nonbonded.getNumExceptions()):
        first, second, charges, sigma, epsilon = nonbonded.getExceptionParameters(pair)
        nonbonded.setExceptionParameters(pair, first, second, charges / DIELECTRIC, sigma, epsilon)


def take_pairs_between(nonbonded, peptide, ligand):
    """Moves the pairs between the molecules to a periodic force: Lennard-Jones, and Coulomb with a reaction field.

    For so few atoms, a fixed list of pairs is faster than a search for neighbours at every step.
    """
    coulomb = f"q * (1 / r + r^2 / {2 * CUTOFF**3} - {1.5 / CUTOFF})"
    between = openmm.CustomBondForce(f"step({CUTOFF} - r) * (c12 / r^12 - c6 / r^6 + {coulomb})")
    between.setUsesPeriodicBoundaryConditions(True)
    for name in ("q", "c6", "c12"):
        between.addPerBondParameter(name)
    for first in peptide:
        charge1, sigma1, epsilon1 = nonbonded.getParticleParameters(first)
        for second in ligand:
            charge2, sigma2, epsilon2 = nonbonded.getParticleParameters(second)
            sigma = (sigma1 + sigma2) / 2
            depth = 4 * unit.sqrt(epsilon1 * epsilon2)
            between.addBond(first, second, [COULOMB * charge1 * charge2, depth * sigma**6, depth * sigma**12])
            nonbonded.addException(first, second, 0, 1, 0)
    return between


def build_system(box):
    topology = app.GromacsTopFile("topol.top", periodicBoxVectors=box, includeDir=FORCE_FIELDS)
    system = topology.createSystem(nonbondedMethod=app.NoCutoff, constraints=app.AllBonds, removeCMMotion=False)
    peptide, ligand = ([atom.index for atom in chain.atoms()] for chain in topology.topology.chains())
    nonbonded = next(force for force in system.getForces() if isinstance(force, openmm.NonbondedForce))
    screen_charges(nonbonded)
    system.addForce(take_pairs_between(nonbonded, peptide, ligand))
    return system


def simulate(run):
    start = app.PDBFile("complex.pdb")
    system = build_system(start.topology.getPeriodicBoxVectors())
    integrator = openmm.LangevinMiddleIntegrator(TEMPERATURE, FRICTION, STEP)
    integrator.setRandomNumberSeed(run)
    context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName("Reference"))
    context.setPositions(start.positions)
    openmm.LocalEnergyMinimizer.minimize(context, maxIterations=100)
    context.setVelocitiesToTemperature(TEMPERATURE, run)
    integrator.step(DISCARDED_FRAMES * STEPS_PER_FRAME)

    with XTCTrajectoryFile(f"run{run}.xtc", "w") as output:
        for frame in range(FRAME_COUNT):
            state = context.getState(getPositions=True)
            positions = state.getPositions(asNumpy=True).value_in_unit(unit.nanometer)
            box = state.getPeriodicBoxVectors(asNumpy=True).value_in_unit(unit.nanometer)
            # As in the output of GROMACS, each atom is put into the box, so a molecule can be split across its faces.
            wrapped = (positions % box.diagonal()).astype("float32")
            step = frame * STEPS_PER_FRAME
            output.write(wrapped, time=step * STEP, step=step, box=box.astype("float32"))
            integrator.step(STEPS_PER_FRAME)


if __name__ == "__main__":
    simulate(int(sys.argv[1]))
