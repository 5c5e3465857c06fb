using System.Numerics;

namespace EmmaPS;

/// <summary>
/// Distances from some atoms in the topology's structure: within a molecule as it is when whole, and between molecules
/// to the nearest image, unless the box is a crystal's cell.
/// </summary>
internal sealed class Neighbourhood
{
    /// <summary>Atoms per sphere: about one amino acid.</summary>
    private const int SphereSize = 16;

    private readonly Vector3[] positions;
    private readonly MinimumImage image;
    private readonly Sphere[] centres;
    private readonly Sphere[] others;
    private readonly RunContext? run;

    /// <param name="isCentre">For each atom, whether distances are taken from it.</param>
    public Neighbourhood(Topology topology, MoleculeMap molecules, bool[] isCentre, RunContext? run)
    {
        this.run = run;
        bool isCrystal = (topology.Origin?.Full ?? topology).HasCrystalCell;
        image = isCrystal ? MinimumImage.None : MinimumImage.Of(topology.Box);
        float[] structure = isCrystal ? topology.Positions! : WholeMolecules.Structure(topology, MinimumImage.None)!;
        positions = [.. structure.Chunk(3).Select(position => new Vector3(position))];
        Sphere[] Spheres(bool wanted) =>
            [
                .. molecules.All.SelectMany(
                    (molecule, index) =>
                        molecule
                            .Atoms.Where(atom => isCentre[atom] == wanted)
                            .Chunk(SphereSize)
                            .Select(atoms => Around(atoms, index))
                ),
            ];
        centres = Spheres(true);
        others = Spheres(false);
    }

    public bool HasCentres => centres.Length > 0;

    /// <summary>For each atom, whether it is no centre and has one within this many nm.</summary>
    public bool[] Within(float radius)
    {
        var isNear = new bool[positions.Length];
        foreach (var sphere in others)
        {
            run?.ThrowIfCancelled();
            foreach (var centre in centres)
            {
                if (Gap(sphere, centre) > radius)
                    continue;
                foreach (int atom in sphere.Atoms)
                    isNear[atom] = isNear[atom] || Distance(atom, sphere, centre) <= radius;
            }
        }

        return isNear;
    }

    /// <summary>The closest atom that is no centre; null if there is none.</summary>
    public (int Atom, float Distance)? Closest()
    {
        (int Atom, float Distance) closest = (-1, float.PositiveInfinity);
        foreach (var (sphere, centre) in others.SelectMany(sphere => centres.Select(centre => (sphere, centre))))
        {
            foreach (int atom in Gap(sphere, centre) < closest.Distance ? sphere.Atoms : [])
            {
                float distance = Distance(atom, sphere, centre);
                if (distance < closest.Distance)
                    closest = (atom, distance);
            }
        }

        return closest.Atom < 0 ? null : closest;
    }

    private Sphere Around(int[] atoms, int molecule)
    {
        var middle = positions[atoms[atoms.Length / 2]];
        return new Sphere(atoms, molecule, middle, atoms.Max(atom => Vector3.Distance(positions[atom], middle)));
    }

    /// <summary>No two atoms of the spheres are closer than this.</summary>
    private float Gap(Sphere one, Sphere other) =>
        image.Shortest(one.Middle - other.Middle).Length() - one.Radius - other.Radius;

    private float Distance(int atom, Sphere own, Sphere centre)
    {
        var between = own.Molecule == centre.Molecule ? MinimumImage.None : image;
        float least = float.PositiveInfinity;
        foreach (int other in centre.Atoms)
            least = Math.Min(least, between.Shortest(positions[atom] - positions[other]).LengthSquared());
        return MathF.Sqrt(least);
    }

    private sealed record Sphere(int[] Atoms, int Molecule, Vector3 Middle, float Radius);
}
