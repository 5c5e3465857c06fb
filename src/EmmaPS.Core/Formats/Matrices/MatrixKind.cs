namespace EmmaPS;

/// <summary>What a file of numbers is read as.</summary>
public enum MatrixKind
{
    Matrix,
    Vector,
    Sets,
}
