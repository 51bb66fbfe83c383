using System.Security.Cryptography;
using System.Text;

namespace IntervalFda.Designs;

internal static class NameKey
{
    /// <summary>Stands for the name of a series or a group, so that a model finds it and no file shows it.</summary>
    public static ulong Of(string name) => BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes(name)));
}
