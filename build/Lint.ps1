using namespace System.Management.Automation.Language

# CSharpier owns the layout, to 120 columns; dotnet format checks the style rules.
# The 7.4 host is outside the solution, so that only those who run it download its SDK. Its build runs the analyzers.
function Assert-CSharpSource {
    Invoke-Native dotnet 'build', 'QFidelity.slnx', '--configuration', 'Release', '--verbosity', 'quiet', '--nologo'
    Invoke-Native dotnet 'format', 'style', 'QFidelity.slnx', '--verify-no-changes', '--no-restore'
    Invoke-Native dotnet 'tool', 'restore'
    Invoke-Native dotnet 'csharpier', 'check', '.'
}

# CSharpier breaks neither strings nor comments. An example in a cmdlet's help is exempt, since its lines are shown as they stand.
function Assert-LineLength {
    $files = Get-ChildItem src -Recurse -File -Filter *.cs | Where-Object { (Resolve-Path -LiteralPath $_.FullName -Relative) -notmatch '[\\/](bin|obj)[\\/]' }
    $problems = foreach ($file in $files) {
        $number, $inExample = 0, $false
        foreach ($line in [IO.File]::ReadLines($file.FullName)) {
            $number++
            if ($line -match '^\s*///.*<example>') { $inExample = $true }
            if ($line.Length -gt 120 -and -not $inExample) { "$($file.FullName):${number}: The line has $($line.Length) columns, and 120 fit." }
            if ($line -match '^\s*///.*</example>') { $inExample = $false }
        }
    }
    $problems | Write-Host
    if ($problems) { throw "The C# sources have $(@($problems).Count) line(s) that are too long, listed above." }
}

# Every script parses, and every parameter of a script or a function has a type.
function Assert-PowerShellSource {
    $files = Get-ChildItem -Exclude out | Get-ChildItem -Recurse -File |
        Where-Object { $_.Extension -in '.ps1', '.psm1', '.psd1' -and (Resolve-Path -LiteralPath $_.FullName -Relative) -notmatch '[\\/](bin|obj|node_modules)[\\/]' }
    $problems = foreach ($file in $files) {
        $errors = $null
        $script = [Parser]::ParseFile($file.FullName, [ref] $null, [ref] $errors)
        foreach ($failure in $errors) { "$($file.FullName):$($failure.Extent.StartLineNumber): $($failure.Message)" }
        foreach ($parameter in $script.FindAll({ Test-UntypedParameter $args[0] }, $true)) {
            "$($file.FullName):$($parameter.Extent.StartLineNumber): The parameter $($parameter.Name) has no type."
        }
    }
    $problems | Write-Host
    if ($problems) { throw "The PowerShell sources have $(@($problems).Count) problem(s), listed above." }
}

# An anonymous script block is exempt: users write { param($Setting) ... }, and so do the tests.
function Test-UntypedParameter([Ast] $Node) {
    $Node -is [ParameterAst] -and
    $Node.Parent.Parent.Parent -isnot [ScriptBlockExpressionAst] -and
    -not $Node.Attributes.Where({ $_ -is [TypeConstraintAst] })
}
