namespace EmmaPS;

/// <summary>Numbers the residues and chains of atoms as a file lists them, and fills in missing elements.</summary>
internal sealed class TopologyBuilder(InputFile file, RunContext run)
{
    /// <summary>No atom is lighter than this in u, nor heavier in kg/mol.</summary>
    private const double LargestMassInKilograms = 0.5;

    private readonly List<Atom> atoms = [];
    private readonly HashSet<(int, int)> bonds = [];
    private readonly Dictionary<string, string> names = [];
    private readonly Dictionary<(string, string, bool), string> guesses = [];
    private readonly Dictionary<(string, string, double), string> guessesByMass = [];
    private readonly HashSet<int> residuesOfBeads = [];
    private readonly HashSet<int> residuesInLowerCase = [];
    private readonly HashSet<(int Residue, char Letter)> namedPositions = [];
    private (string Key, string Name, string Chain, string Segment) residue;
    private int residueIndex = -1;
    private int chainIndex = -1;
    private bool chainEnded = true;

    public int AtomCount => atoms.Count;

    /// <summary>Whether the file says that its cell is that of a crystal.</summary>
    public bool IsCrystal { get; set; }

    /// <summary>The next atom starts a new chain, whatever its label.</summary>
    public void EndChain() => chainEnded = true;

    /// <param name="residueKey">
    /// The residue's number as written, with its insertion code; a change starts a new residue.
    /// </param>
    /// <param name="element">Null to guess it from the names.</param>
    /// <param name="mass">In u or kg/mol, if the file has one for every atom.</param>
    public void Add(
        string name,
        string? element,
        string residueName,
        int residueNumber,
        string residueKey,
        string chain = "",
        string segment = "",
        double? mass = null,
        string insertionCode = ""
    )
    {
        run.ThrowIfCancelled();
        ReadLimits.Require(atoms.Count + 1, ReadLimits.Atoms, "atoms or more", file);
        chainEnded |= chain != residue.Chain || segment != residue.Segment;
        if (chainEnded)
            chainIndex++;
        if (chainEnded || residueKey != residue.Key || residueName != residue.Name)
            residueIndex++;
        residue = (residueKey, residueName, chain, segment);
        chainEnded = false;
        if (ElementGuess.SurePosition(name) is { } letter)
            namedPositions.Add((residueIndex, letter));
        if (ElementGuess.IsBeadName(name, residueName))
            residuesOfBeads.Add(residueIndex);
        if (ElementGuess.HasLowerCasePosition(name))
            residuesInLowerCase.Add(residueIndex);
        atoms.Add(
            new Atom(
                atoms.Count,
                Shared(name),
                element!,
                Shared(residueName),
                residueNumber,
                residueIndex,
                Shared(chain.Length > 0 ? chain : segment),
                chainIndex
            )
            {
                InsertionCode = Shared(insertionCode),
                Segment = Shared(segment),
                FileMass = mass,
            }
        );
    }

    /// <summary>False if either atom does not exist.</summary>
    public bool TryBond(int first, int second)
    {
        if ((uint)first >= (uint)atoms.Count || (uint)second >= (uint)atoms.Count)
            return false;
        if (first != second)
            bonds.Add((Math.Min(first, second), Math.Max(first, second)));
        return true;
    }

    public Topology Build(float[]? positions = null, PeriodicBox box = default)
    {
        if (atoms.Count == 0)
            throw file.Empty("atoms");
        double heaviest = atoms.Max(atom => atom.FileMass ?? 0);
        double toAtomicUnits = heaviest < LargestMassInKilograms ? 1000 : 1;

        // One mass for all atoms is a placeholder, or that of beads.
        bool massesTell = atoms.Any(atom => atom.FileMass != heaviest) && heaviest > 0;
        Atom Completed(Atom atom)
        {
            double? mass = heaviest > 0 ? atom.FileMass * toAtomicUnits : null;
            string element = residuesOfBeads.Contains(atom.ResidueIndex)
                ? ""
                : atom.Element ?? Guess(atom, massesTell ? mass : null);
            return atom with { Element = element, FileMass = mass };
        }

        return new Topology(file.Path, [.. atoms.Select(Completed)], positions, box, [.. bonds.Order()])
        {
            HasCrystalCell = IsCrystal && box.IsPeriodic,
        };
    }

    private string Guess(Atom atom, double? mass)
    {
        string byName = GuessByName(atom);
        if (mass is null)
            return byName;
        var key = (atom.Name, byName, mass.Value);
        if (!guessesByMass.TryGetValue(key, out string? element))
        {
            element = ElementByMass.Of(atom.Name, byName, mass.Value);
            guessesByMass[key] = element;
        }

        return element;
    }

    private string GuessByName(Atom atom)
    {
        bool isAlone =
            (atom.Index == 0 || atoms[atom.Index - 1].ResidueIndex != atom.ResidueIndex)
            && (atom.Index == atoms.Count - 1 || atoms[atom.Index + 1].ResidueIndex != atom.ResidueIndex);
        if (!isAlone && IsCarbonNamedByPosition(atom))
            return "C";
        string name = residuesInLowerCase.Contains(atom.ResidueIndex) ? atom.Name.ToUpperInvariant() : atom.Name;
        var key = (name, atom.ResidueName, isAlone);
        if (!guesses.TryGetValue(key, out string? element))
        {
            element = ElementGuess.FromName(name, atom.ResidueName, isAlone);
            guesses[key] = element;
        }

        return element;
    }

    private bool IsCarbonNamedByPosition(Atom atom)
    {
        if (ElementGuess.PositionIfCarbon(atom.Name) is not { } letter)
            return false;

        return namedPositions.Contains((atom.ResidueIndex, letter));
    }

    /// <summary>One string per name, since a solvated system repeats a few names a million times.</summary>
    private string Shared(string name) => names.TryAdd(name, name) ? name : names[name];
}
