# Writes the parts of a built module that come from its cmdlets: their names in the manifest, and their help.
param([string] $Module, [string] $Published)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Help.ps1"

$manifest = "$Module/QFidelity.psd1"
$cmdlets = @((Import-Module "./$manifest" -PassThru).ExportedCmdlets.Values | Sort-Object Name)

$names = $cmdlets.ForEach({ "'$($_.Name)'" }) -join ', '
(Get-Content $manifest) -replace "(?<=CmdletsToExport\s+= )'\*'", "@($names)" | Set-Content $manifest

$comments = @{}
foreach ($member in Select-Xml -Path "$Published/QFidelity.*.xml" -XPath '//member') {
    $comments[$member.Node.GetAttribute('name')] = $member.Node
}
ConvertTo-Maml $cmdlets $comments | Set-Content "$Module/en-US/QFidelity.Cmdlets.dll-Help.xml"
