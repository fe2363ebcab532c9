#Requires -Version 7.4
using namespace System.Runtime.Loader

# Every assembly in lib/ lives in a load context of its own, so another module may load any version of
# MathNet.Numerics or CsvHelper, before or after. All runspaces of a process share that context, and so
# share the types of the objects that they pass to each other.
$ErrorActionPreference = 'Stop'
$library = [IO.Path]::Combine($PSScriptRoot, 'lib')
$name = [Reflection.AssemblyName]::GetAssemblyName([IO.Path]::Combine($library, 'QFidelity.Cmdlets.dll')).FullName

# An interned string is the same object in every runspace.
$gate = [string]::Intern($name)
[Threading.Monitor]::Enter($gate)
try {
    $context = @([AssemblyLoadContext]::All).Where({ $_.Name -eq $name })[0] ?? [AssemblyLoadContext]::new($name)
    $loaded = @($context.Assemblies).ForEach({ $_.GetName().Name })
    foreach ($file in [IO.Directory]::GetFiles($library, '*.dll')) {
        if ([IO.Path]::GetFileNameWithoutExtension($file) -notin $loaded) { $null = $context.LoadFromAssemblyPath($file) }
    }
}
finally {
    [Threading.Monitor]::Exit($gate)
}

# Core has no cmdlets, but importing it is what lets a script name its types. An assembly that a
# runspace has imported before is only handed back, so its cmdlets take a second import to arrive here.
foreach ($assembly in 'QFidelity.Core', 'QFidelity.Cmdlets') {
    Import-Module -Assembly $context.LoadFromAssemblyName($assembly) -PassThru | Import-Module
}

# What lets our objects cross jobs and remote sessions. A types file would be read too early to find these assemblies.
Update-TypeData -TypeData ([QFidelity.Cmdlets.PortableTypes]::GetTypeData()) -Force -WhatIf:$false -Confirm:$false
