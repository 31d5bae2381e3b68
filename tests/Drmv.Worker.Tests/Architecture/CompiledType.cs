using ArchUnitNET.Domain;
using ArchUnitNET.Domain.Extensions;
using ArchUnitNET.Loader;
using Mono.Cecil;

namespace Drmv.Worker.Tests.Architecture;

/// <summary>What a top-level type uses. Its nested types, lambdas and async methods count as part of it.</summary>
/// <param name="Folder">The folder of its source file, within its project. Public types share one namespace, so that cannot tell.</param>
/// <param name="Calls">The methods that it calls, as <c>Namespace.Type.Method</c>.</param>
internal sealed record CompiledType(string Name, string[] Folder, HashSet<string> Uses, HashSet<string> Calls, HashSet<string> Strings)
{
    /// <summary>ArchUnitNET finds the dependencies. It keeps no strings and no file names, so those are read with Cecil, on which it is built.</summary>
    public static List<CompiledType> ReadAll(System.Reflection.Assembly assembly, string project, string within = "Drmv")
    {
        var loaded = new ArchLoader().LoadNamespacesWithinAssembly(assembly, within).Build().Types.ToLookup(TopLevelName);
        var files = Directory.GetFiles(Path.Combine(Repository.Root, project), "*.cs", SearchOption.AllDirectories).ToLookup(Path.GetFileNameWithoutExtension);
        using var module = ModuleDefinition.ReadModule(assembly.Location, new() { ReadSymbols = true });
        return
        [
            .. from type in module.Types
               where loaded.Contains(type.FullName)
               let parts = loaded[type.FullName]
               select new CompiledType(
                   type.FullName,
                   FolderOf(type, project, files),
                   [.. parts.SelectMany(part => part.Dependencies).Select(dependency => TopLevelName(dependency.Target))],
                   [.. parts.SelectMany(part => part.GetCalledMethods()).Select(method => $"{method.DeclaringType.FullName}.{method.Name.Split('(')[0]}")],
                   [.. WithNested(type).SelectMany(Constants).OfType<string>()]),
        ];
    }

    private static string TopLevelName(IType type) => type.FullName.Split('+')[0];

    private static string[] FolderOf(TypeDefinition type, string project, ILookup<string?, string> files)
    {
        // Enums and interfaces have no code to trace to a file, so they are looked for by name.
        var file = WithNested(type).SelectMany(part => part.Methods).SelectMany(method => method.DebugInformation.SequencePoints)
            .Select(point => point.Document.Url).FirstOrDefault(path => !path.EndsWith(".g.cs", StringComparison.Ordinal))
            ?? files[type.Name].FirstOrDefault();
        return file is null ? type.Namespace.Split('.')[2..] : file.Replace('\\', '/').Split($"{project}/")[^1].Split('/')[..^1];
    }

    private static IEnumerable<object?> Constants(TypeDefinition type) =>
        type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).Select(instruction => instruction.Operand)
            .Concat(type.Fields.Select(field => field.Constant));

    private static IEnumerable<TypeDefinition> WithNested(TypeDefinition type) => type.NestedTypes.SelectMany(WithNested).Prepend(type);
}
