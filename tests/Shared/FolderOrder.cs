using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace IntervalFda.Testing;

/// <summary>Checks that each folder of a project uses only those before it.</summary>
internal static partial class FolderOrder
{
    private const string RootFolder = "";

    /// <summary>Fails with a line for each fault.</summary>
    /// <param name="assembly">The project, whose name is its root namespace.</param>
    /// <param name="source">Its folder within the repository, such as "src/IntervalFda".</param>
    /// <param name="folders">All of its folders in order, such as "Compute/Cpu". Files at its root come last.</param>
    public static void Check(System.Reflection.Assembly assembly, string source, params string[] folders)
    {
        string[] faults = Faults(assembly, source, folders);
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    public static string[] Faults(System.Reflection.Assembly assembly, string source, params string[] folders)
    {
        var declared = Declarations(Path.Combine(DataFiles.Root, source));
        string[] order = [.. folders, RootFolder];
        string[] present = [.. declared.Select(type => type.Folder)];
        var types = new ArchLoader().LoadAssembly(assembly).Build().Types;
        string[] faults =
        [
            .. present.Except(order).Select(folder => $"The folder {folder} is not listed."),
            .. folders.Except(present).Select(folder => $"The folder {folder} is listed, but has no types."),
            .. WrongNamespaces(declared, assembly.GetName().Name!),
            .. UsesOfLaterFolders([.. types], declared, order),
        ];
        return [.. faults.Distinct().Order(StringComparer.Ordinal)];
    }

    private static IEnumerable<string> WrongNamespaces(Declaration[] declared, string root) =>
        from type in declared
        let expected = type.Folder == RootFolder ? root : $"{root}.{type.Folder.Replace('/', '.')}"
        where !type.IsPublic && type.Namespace != expected
        select $"{type.File}: the internal type {type.Name} belongs in the namespace {expected}.";

    private static IEnumerable<string> UsesOfLaterFolders(IType[] types, Declaration[] declared, string[] order)
    {
        var byName = declared.ToLookup(type => type.FullName);
        var unseen = byName.Select(parts => parts.Key).Except(types.Select(type => type.FullName));
        var uses =
            from type in types
            from user in byName[Outermost(type)]
            from target in type.Dependencies.SelectMany(Targets).Distinct()
            where target is not GenericParameter // A callee is credited with its caller's type parameters.
            from used in byName[Outermost(target)]
            where Array.IndexOf(order, used.Folder) > Array.IndexOf(order, user.Folder)
            select $"{user.File}: {user.Name} uses {used.Name} of {used.File}, which comes later.";
        return uses.Concat(unseen.Select(name => $"{name} is in the source, but not in the assembly."));
    }

    private static IEnumerable<IType> Targets(ArchUnitNET.Domain.Dependencies.ITypeDependency dependency) =>
        dependency.TargetGenericArguments.SelectMany(Targets).Append(dependency.Target);

    private static IEnumerable<IType> Targets(GenericArgument argument) =>
        argument.GenericArguments.SelectMany(Targets).Append(argument.Type);

    private static string Outermost(IType type) => type.FullName.Split('+')[0];

    /// <summary>An assembly does not say in which file a type was written, so the source is asked.</summary>
    private static Declaration[] Declarations(string project) =>
    [
        .. from path in Directory.EnumerateFiles(project, "*.cs", SearchOption.AllDirectories)
           let file = Path.GetRelativePath(project, path).Replace('\\', '/')
           let text = File.ReadAllText(path)
           from type in TopLevelType().Matches(text)
           select new Declaration(
               file, NamespaceLine().Match(text).Groups[1].Value, CompiledName(type), type.Groups["public"].Success),
    ];

    private static string CompiledName(Match type) => type.Groups["parameters"] is { Success: true } parameters
        ? $"{type.Groups["name"]}`{parameters.Value.Split(',').Length}"
        : type.Groups["name"].Value;

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(
        @"^(?:(?<public>public)|internal) (?:[a-z]+ )*(?:class|struct|record|interface|enum|delegate \S+) " +
        @"(?<name>[A-Z]\w*)(?:<(?<parameters>[^>]+)>)?", RegexOptions.Multiline)]
    private static partial Regex TopLevelType();

    private sealed record Declaration(string File, string Namespace, string Name, bool IsPublic)
    {
        public string Folder => File[..Math.Max(0, File.LastIndexOf('/'))];

        public string FullName => $"{Namespace}.{Name}";
    }
}
