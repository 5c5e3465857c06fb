"""Writes the files in this folder with MDTraj and NumPy, so that the readers are tested against other programs."""
import gzip
import os
import struct
import subprocess

import mdtraj as md
import numpy as np
from mdtraj.formats import XTCTrajectoryFile

os.chdir(os.path.dirname(os.path.abspath(__file__)))
ALA2 = "../../../../examples/ala2/"

# Eleven frames, 4 ps apart, in a triclinic cell. ala2.npy holds what every other ala2 file must give.
run = md.load(ALA2 + "run1.xtc", top=ALA2 + "ala2.pdb")[:11]
run.unitcell_lengths = np.tile([3.0, 3.1, 3.2], (11, 1))
run.unitcell_angles = np.tile([80.0, 70.0, 60.0], (11, 1))
np.save("ala2.npy", run.xyz)
for extension in "xtc", "trr", "dcd", "nc", "gro", "pdb":
    run.save("ala2." + extension)
run[0].save("restart.ncrst")

# Each XTC takes another path through the decoder; the .npy beside it is what MDTraj reads back.
random = np.random.default_rng(1)
water = np.repeat(random.uniform(0, 3, (2, 20, 3)), 3, axis=1) + random.uniform(-0.06, 0.06, (2, 60, 3))
chain = np.cumsum(random.normal(0, 1, (2, 120, 3)) * np.geomspace(0.002, 0.5, 120)[:, None], axis=1)
systems = {f"atoms{count}": random.uniform(-2, 2, (2, count, 3)) for count in (1, 9, 10)}
systems.update(water=water, chain=chain, flat=chain * [1, 1, 0], wide=water * 1000, huge=water * [20000, 1, 1])
for name, xyz in systems.items():
    with XTCTrajectoryFile(name + ".xtc", "w") as file:
        file.write(xyz.astype("f4"))
    np.save(name + ".npy", XTCTrajectoryFile(name + ".xtc").read()[0])

numbers = np.arange(24).reshape(4, 2, 3)
types = {code: numbers.astype(code) for code in ("<f2", ">f4", "<f8", ">f8", "i1", "<i2", ">i4", "<i8", "u1", "<u2", "<u4", "<u8")}
np.savez("types.npz", fortran=np.asfortranarray(numbers.astype("f4")), **{f"type{i}": a for i, a in enumerate(types.values())})
np.savez_compressed("states.npz", np.array([0, 1, 1, 2]), np.array([2, -1, 0]))
np.save("fortran.npy", np.asfortranarray(numbers.astype(">f8")))
with open("table.csv.gz", "wb") as file:
    file.write(gzip.compress(b'"x";"y"\r\n1,5;-2\r\n', mtime=0) + gzip.compress(b"3;4,0D-01\r\n", mtime=0))

# Two streams each, which divide a row. The first ends after the length in CompressionTests.
for extension, program in ("bz2", "bzip2"), ("xz", "xz"), ("zst", "zstd"):
    with open("two.xvg." + extension, "wb") as file:
        for part in b"0 1.5\n2 -", b"2.5\n4 3.5\n":
            file.write(subprocess.check_output([program, "-1", "-c"], input=part))

# Big-endian with 8-byte markers and a fourth dimension. Atom 1 of 3 is fixed, and coordinate k of frame f is 10 f + k.
def record(data):
    return struct.pack(">q", len(data)) + data + struct.pack(">q", len(data))

with open("fixed.dcd", "wb") as file:
    file.write(record(struct.pack(">4s9if10i", b"CORD", 2, 0, 500, 0, 0, 0, 0, 0, 1, 0.002 / 0.04888821, 0, 1, *[0] * 7, 46)))
    file.write(record(struct.pack(">i", 0)) + record(struct.pack(">i", 3)) + record(struct.pack(">2i", 1, 3)))
    for frame, atoms in enumerate([(0, 1, 2), (0, 2)]):
        for axis in range(4):
            file.write(record(np.array([100 * frame + 10 * (3 * atom + axis) for atom in atoms], ">f4").tobytes()))
