// Usage: Publicizer ALLOW_LIST OUTPUT_FOLDER ASSEMBLY...
// Copies the assemblies with the listed types and members made public. Only the compiler sees the copies.
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

var wanted = File.ReadLines(args[0]).Where(line => line.Length > 0 && line[0] != '#').ToHashSet();
var missing = wanted.ToHashSet();
Directory.CreateDirectory(args[1]);
foreach (string path in args[2..])
{
    byte[] image = File.ReadAllBytes(path);
    using var portable = new PEReader(File.OpenRead(path));
    var metadata = portable.GetMetadataReader();

    // Visibility is the lowest three bits of a row's flags.
    void Publicize(string name, EntityHandle handle, TableIndex table, int flagsOffset, int visibility)
    {
        if (wanted.Contains(name))
        {
            missing.Remove(name);
            int row =
                metadata.GetTableMetadataOffset(table)
                + ((MetadataTokens.GetRowNumber(handle) - 1) * metadata.GetTableRowSize(table));
            ref byte flags = ref image[portable.PEHeaders.MetadataStartOffset + row + flagsOffset];
            flags = (byte)((flags & ~7) | visibility);
        }
    }

    string NameOf(TypeDefinition type) =>
        $"{(type.IsNested ? NameOf(metadata.GetTypeDefinition(type.GetDeclaringType())) : metadata.GetString(type.Namespace))}.{metadata.GetString(type.Name)}";

    foreach (var handle in metadata.TypeDefinitions)
    {
        var type = metadata.GetTypeDefinition(handle);
        string name = NameOf(type);
        Publicize(name, handle, TableIndex.TypeDef, 0, type.IsNested ? 2 : 1);
        foreach (var method in type.GetMethods())
        {
            Publicize(
                $"{name}::{metadata.GetString(metadata.GetMethodDefinition(method).Name)}",
                method,
                TableIndex.MethodDef,
                6,
                6
            );
        }

        foreach (var field in type.GetFields())
        {
            Publicize($"{name}::{metadata.GetString(metadata.GetFieldDefinition(field).Name)}", field, TableIndex.Field, 0, 6);
        }
    }

    File.WriteAllBytes(Path.Combine(args[1], Path.GetFileName(path)), image);
}

foreach (string name in missing)
{
    Console.Error.WriteLine($"error: this ML.NET has no {name}. Adapt MlNetBridge.cs and its allow-list.");
}

return missing.Count == 0 ? 0 : 1;
