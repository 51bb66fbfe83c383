using System.Collections;

namespace IntervalFda.Assembling;

/// <summary>
/// Spells a curve's name when it is asked for. Millions of scalar rows would weigh less than their names.
/// </summary>
internal sealed class CurveNames(CurveKeys keys, int[] curves) : IReadOnlyList<string>
{
    public int Count => curves.Length;

    public string this[int index] => keys.Name(curves[index]);

    public IEnumerator<string> GetEnumerator() => curves.Select(keys.Name).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
