# Adds the built module's new promises to the record. It removes none: a break is made by deleting its line by hand.
$ErrorActionPreference = 'Stop'
Import-Module ./out/QFidelity
. ./tests/Pester/Support/Surface.ps1

$record = 'tests/Pester/Surface.txt'
$lines = [Collections.Generic.SortedSet[string]]::new([string[]] @(Get-Content $record), [StringComparer]::Ordinal)
$added = @(Get-Surface | Where-Object { $lines.Add($_) })
Set-Content $record (($lines -join "`n") + "`n") -NoNewline
"Added $($added.Count) lines to $record."
