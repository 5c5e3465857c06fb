"""Writes the HDF5 and Amber text files in this folder with MDTraj, h5py and netCDF4. Run make.py first."""
import os

import h5py
import mdtraj as md
import netCDF4
import numpy as np

os.chdir(os.path.dirname(os.path.abspath(__file__)))

# All of them hold the frames of ala2.npy, 4 ps apart, in the triclinic cell of the other ala2 files.
run = md.load("ala2.trr", top="ala2.pdb")
run.save("ala2.h5")
run[0].save("ala2.rst7")
upright = run[:]
upright.unitcell_angles = np.full((11, 3), 90.0)
upright.save("ala2.mdcrd")

with netCDF4.Dataset("ala2.nc4", "w", format="NETCDF4") as file:
    file.Conventions = "AMBER"
    for name, length in ("frame", None), ("atom", run.n_atoms), ("spatial", 3):
        file.createDimension(name, length)
    for name, kind, axes, units, values in (
        ("coordinates", "f4", ("frame", "atom", "spatial"), "angstrom", 10 * run.xyz),
        ("time", "f4", ("frame",), "picosecond", run.time),
        ("cell_lengths", "f8", ("frame", "spatial"), "angstrom", 10 * run.unitcell_lengths),
        ("cell_angles", "f8", ("frame", "spatial"), "degree", run.unitcell_angles),
    ):
        variable = file.createVariable(name, kind, axes, zlib=True, chunksizes=(4, *values.shape[1:]))
        variable.units = units
        if name == "coordinates":
            variable.scale_factor = np.float32(0.5)
        variable[:] = values


def add(file, path, values, unit=None, **storage):
    array = file.create_dataset(path, data=values, track_times=False, **storage)
    if unit:
        array.attrs["unit"] = unit
    return array


# Double precision in chunks that cut across all three axes, with a box at twice as many steps as the positions.
with h5py.File("ala2.h5md", "w", libver="latest") as file:
    storage = dict(chunks=(4, 9, 2), maxshape=(None, run.n_atoms, 3), compression="gzip", shuffle=True, fletcher32=True)
    add(file, "particles/all/position/value", 10 * run.xyz.astype("f8"), "Angstrom", **storage)
    add(file, "particles/all/position/step", 2000 * np.arange(11))
    add(file, "particles/all/position/time", 4000 * np.arange(11), "fs")
    between = np.arange(22)[:, None, None] % 2
    add(file, "particles/all/box/edges/value", np.repeat(run.unitcell_vectors, 2, axis=0) + between, "nm")
    add(file, "particles/all/box/edges/step", 1000 * np.arange(22))
with h5py.File("roomy.h5md", "w", libver="latest") as file:
    add(file, "particles/all/position/value", run.xyz[:2, :2], "nm", chunks=(1, 1, 3), maxshape=(2, 4, 3))

# One group of particles for each case.
with h5py.File("groups.h5md", "w") as file:
    three = run.xyz[:, :3]
    add(file, "particles/even/position/value", three, "nm")
    add(file, "particles/even/position/time", np.float32(0.1), "ns").attrs["offset"] = 2.0
    add(file, "particles/even/box/edges", [3.0, 4.0, 5.0], "nm")
    add(file, "particles/still/position", three[0])
    add(file, "particles/lzf/position/value", np.zeros_like(three), "nm", compression="lzf")
    file.create_dataset("particles/unwritten/position/value", three.shape, "f4", chunks=(1, 3, 3))[:10] = three[:10]
    add(file, "particles/killed/position/value", three, "nm")
    add(file, "particles/killed/position/time", run.time[:10], "ps")
    add(file, "particles/shuffled/position/value", three[:2], "nm")
    add(file, "particles/shuffled/id/value", [[0, 1, 2], [1, 0, 2]])
