"""Writes the .tpr files in this folder with GROMACS 2022, and one in the layout of 5.0, which MDAnalysis checks."""
import os
import struct
import subprocess
import tempfile

import MDAnalysis

FOLDER = os.path.dirname(os.path.abspath(__file__))

# Two short chains joined by a bond, with a spring that is no bond; two four-site waters; an ion.
TOPOLOGY = """
[ defaults ]
1 2
[ atomtypes ]
C 6 12.011 0 A 0.3 0.4
N 7 14.007 0 A 0.3 0.4
O 8 15.999 0 A 0.3 0.4
H 1 1.008 0 A 0 0
M 0 0 0 V 0 0
Ca 20 40.08 0 A 0.3 0.4
[ moleculetype ]
Protein_chain_B 1
[ atoms ]
1 N 7 GLY N 1 0
2 C 7 GLY CA 2 0 14.027
3 C 7 GLY C 3 0
4 N 7A GLY N 4 0
5 C 7A GLY CA 5 0 14.027
[ bonds ]
1 2 1 0.15 1000
2 3 3 0.15 400 20
4 5 5
1 5 6 0.6 10
[ constraints ]
3 4 1 0.15
[ angles ]
1 2 3 5 110 400 0.25 100
[ dihedrals ]
1 2 3 4 9 0 1 3
[ moleculetype ]
SOL 2
[ atoms ]
1 O 1 SOL OW 1 0
2 H 1 SOL HW1 1 0
3 H 1 SOL HW2 1 0
4 M 1 SOL MW 1 0
[ settles ]
1 1 0.09572 0.15139
[ virtual_sites3 ]
4 1 2 3 1 0.128 0.128
[ moleculetype ]
CA 1
[ atoms ]
1 Ca 1 CA CA 1 0
[ system ]
Two chains
[ molecules ]
Protein_chain_B 2
SOL 2
CA 1
[ intermolecular_interactions ]
[ bonds ]
2 7 6 0.4 10
"""

os.chdir(tempfile.mkdtemp())
names = 2 * ["N", "CA", "C", "N", "CA"] + 2 * ["OW", "HW1", "HW2", "MW"] + ["CA"]
with open("conf.gro", "w") as file:
    print("Two chains", len(names), sep="\n", file=file)
    for i, name in enumerate(names):
        print(f"{1:5}{'X':5}{name:>5}{i + 1:5}{0.13 * i:8.3f}{0.07 * (i % 2):8.3f}{0.5 * (i // 5):8.3f}", file=file)
    print("4 5 6 0 0 1 0 1.5 2", file=file)
with open("topol.top", "w") as file:
    file.write(TOPOLOGY)
with open("grompp.mdp", "w") as file:
    file.write("continuation = yes\nverlet-buffer-tolerance = -1\nld-seed = 1\nenergygrps = SOL\n")
for program, name in ("gmx", "chains"), ("gmx_d", "chains-double"):
    subprocess.run([program, "-nobackup", "grompp", "-maxwarn", "9", "-o", f"{FOLDER}/{name}.tpr"], check=True)
subprocess.run(["gmx", "-nobackup", "editconf", "-f", f"{FOLDER}/chains.tpr", "-o", f"{FOLDER}/chains.gro"], check=True)


def words(*values):
    return b"".join(struct.pack(">f" if isinstance(value, float) else ">i", value) for value in values)


def text(value):
    return words(len(value) + 1, len(value)) + value.encode() + bytes(-len(value) % 4)


# Two rigid waters. Of the 91 kinds of interaction in this version, that is number 64.
old = text("VERSION 5.0") + words(4, 100, 26) + text("release") + words(6, 0, 0, 0.0, 0, 1, 1, 0, 0, 1)
old += words(2.0, 0.0, 0.0, 0.0, 3.0, 0.0, 0.0, 0.0, 4.0, *[0.0] * 18)
old += words(4) + b"".join(map(text, ["SOL", "OW", "HW1", "HW2"]))
old += words(0, 1, 1, 64) + struct.pack(">d", 12) + words(1.0, 0.1, 0.16)
old += words(1, 0, 3, 1)
for mass, number in (15.9994, 8), (1.008, 1), (1.008, 1):
    old += words(mass, 0.0, mass, 0.0, 0, 0, 0, 0, number)
old += words(*[1, 2, 3] * 3, 0, 1, ord(" "))
old += words(*[0] * 64, 4, 0, 0, 1, 2, *[0] * 26) + words(1, 0, 3) + words(3, 0, 0, 0, 0, 0)
old += words(1, 0, 2, 3, 0, 0, 6) + words(1, 0.0, 0.0, 0.0, 8, 0.0, 0.0) + words(0, 0) + words(*[0] * 21)
old += words(*[0.125 * i for i in range(18)])
with open(f"{FOLDER}/water-5.0.tpr", "wb") as file:
    file.write(old)
water = MDAnalysis.Universe(f"{FOLDER}/water-5.0.tpr")
assert list(water.atoms.names) == 2 * ["OW", "HW1", "HW2"] and len(water.bonds) == 4
