namespace EmmaPS;

/// <summary>
/// The value of an option in files that were saved before it existed. It is the value that gives what was computed
/// then, which need not be today's default. Every switch added after release 0.1 has one; other options are null
/// without.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class InOlderFilesAttribute(object value) : Attribute
{
    public object Value => value;
}
