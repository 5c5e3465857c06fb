using System.Collections;

namespace EmmaPS;

/// <summary>
/// A read-only list whose items are made when they are read, so that showing the first few of millions is quick.
/// </summary>
internal sealed class ComputedList<T>(int count, Func<int, T> item) : IList<T>
{
    public int Count => count;

    public bool IsReadOnly => true;

    public T this[int index]
    {
        get => (uint)index < (uint)count ? item(index) : throw new ArgumentOutOfRangeException(nameof(index));
        set => throw new NotSupportedException();
    }

    public int IndexOf(T value) =>
        Enumerable.Range(0, count).FirstOrDefault(index => EqualityComparer<T>.Default.Equals(item(index), value), -1);

    public bool Contains(T value) => IndexOf(value) >= 0;

    public void CopyTo(T[] array, int arrayIndex)
    {
        for (int index = 0; index < count; index++)
            array[arrayIndex + index] = item(index);
    }

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, count).Select(item).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Add(T value) => throw new NotSupportedException();

    public void Insert(int index, T value) => throw new NotSupportedException();

    public bool Remove(T value) => throw new NotSupportedException();

    public void RemoveAt(int index) => throw new NotSupportedException();

    public void Clear() => throw new NotSupportedException();
}
