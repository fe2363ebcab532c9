# Turns the cmdlets' XML comments into MAML, the format that Get-Help reads.
#   <summary> of the class          the synopsis
#   <remarks>, with any <para>      the description
#   <example><code/>text</example>  an example
#   <summary> of a property         the parameter's meaning, also when a base class declares it
#   <summary> of an [OutputType]    the output's meaning
#   <seealso cref="a cmdlet"/>      a related link
using namespace System.Management.Automation

function ConvertTo-Maml([CmdletInfo[]] $Cmdlets, [hashtable] $Comments) {
    $schema = 'http://schemas.microsoft.com/maml'
    '<?xml version="1.0" encoding="utf-8"?>'
    "<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schema/2004/10' xmlns:command='$schema/dev/command/2004/10' xmlns:dev='$schema/dev/2004/10'>"
    foreach ($cmdlet in $Cmdlets) { Format-CommandHelp $cmdlet $Comments }
    '</helpItems>'
}

function Format-CommandHelp([CmdletInfo] $Cmdlet, [hashtable] $Comments) {
    $comment = $Comments["T:$($Cmdlet.ImplementingType.FullName)"] ?? ([xml]'<member/>').DocumentElement
    $common = [Cmdlet]::CommonParameters
    $all = $Cmdlet.ParameterSets.Parameters | Where-Object Name -NotIn $common

    '<command:command>'
    "<command:details><command:name>$($Cmdlet.Name)</command:name><command:verb>$($Cmdlet.Verb)</command:verb><command:noun>$($Cmdlet.Noun)</command:noun>"
    "<maml:description>$(Format-Paragraph $comment['summary'])</maml:description></command:details>"
    "<maml:description>$(Format-Paragraph ($comment['remarks'] ?? $comment['summary']))</maml:description>"

    '<command:syntax>'
    foreach ($set in $Cmdlet.ParameterSets | Sort-Object { -not $_.IsDefault } -Stable) {
        "<command:syntaxItem><maml:name>$($Cmdlet.Name)</maml:name>"
        $set.Parameters | Where-Object Name -NotIn $common | Sort-Object { $_.Position -lt 0 }, Position -Stable |
            ForEach-Object { Format-ParameterHelp $Cmdlet $_ $Comments }
        '</command:syntaxItem>'
    }
    '</command:syntax><command:parameters>'
    $all | Group-Object Name | ForEach-Object { Format-ParameterHelp $Cmdlet $_.Group $Comments }

    '</command:parameters><command:inputTypes>'
    foreach ($type in ($all | Where-Object ValueFromPipeline).ParameterType | Select-Object -Unique) {
        "<command:inputType>$(Format-TypeHelp $type.ToString() $Comments)</command:inputType>"
    }
    '</command:inputTypes><command:returnValues>'
    foreach ($type in $Cmdlet.OutputType) { "<command:returnValue>$(Format-TypeHelp $type.Name $Comments)</command:returnValue>" }

    '</command:returnValues><command:examples>'
    $number = 0
    foreach ($example in $comment.SelectNodes('example')) { Format-ExampleHelp $example (++$number) }

    '</command:examples><maml:relatedLinks>'
    foreach ($link in $comment.SelectNodes('seealso')) {
        "<maml:navigationLink><maml:linkText>$(Format-Inline $link)</maml:linkText><maml:uri /></maml:navigationLink>"
    }
    '</maml:relatedLinks></command:command>'
}

# $Uses holds one parameter as it appears in one or more parameter sets.
function Format-ParameterHelp([CmdletInfo] $Cmdlet, [CommandParameterInfo[]] $Uses, [hashtable] $Comments) {
    $parameter = $Uses[0]
    $type = [Nullable]::GetUnderlyingType($parameter.ParameterType) ?? $parameter.ParameterType
    $position = $Uses.Position | Where-Object { $_ -ge 0 } | Select-Object -First 1
    $binding = @(if ($Uses.ValueFromPipeline -contains $true) { 'ByValue' }; if ($Uses.ValueFromPipelineByPropertyName -contains $true) { 'ByPropertyName' })
    $default = [Activator]::CreateInstance($Cmdlet.ImplementingType).($parameter.Name)
    $required = $Uses.IsMandatory -notcontains $false
    $wildcards = $parameter.Attributes.Where({ $_ -is [SupportsWildcardsAttribute] }).Count -gt 0

    "<command:parameter required='$($required ? 'true' : 'false')' globbing='$($wildcards ? 'true' : 'false')'"
    " pipelineInput='$($binding ? "True ($($binding -join ', '))" : 'False')' position='$($position ?? 'named')' aliases='$($parameter.Aliases ? $parameter.Aliases -join ', ' : 'none')'>"
    "<maml:name>$($parameter.Name)</maml:name><maml:description>$(Get-ParameterMeaning $Cmdlet.ImplementingType $parameter.Name $Comments)</maml:description>"
    if ($type.IsEnum) {
        '<command:parameterValueGroup>'
        $type.GetEnumNames().ForEach({ "<command:parameterValue required='false'>$_</command:parameterValue>" })
        '</command:parameterValueGroup>'
    }
    if ($type -ne [switch]) { "<command:parameterValue required='true'>$($type.Name)</command:parameterValue>" }
    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type>"
    "<dev:defaultValue>$($required -or "$default" -eq '' ? 'None' : [Security.SecurityElement]::Escape("$default"))</dev:defaultValue></command:parameter>"
}

function Get-ParameterMeaning([type] $Class, [string] $Name, [hashtable] $Comments) {
    if ($Name -eq 'WhatIf') { return '<maml:para>Shows what would be written, and writes nothing.</maml:para>' }
    if ($Name -eq 'Confirm') { return '<maml:para>Asks before anything is written.</maml:para>' }
    for (; $Class; $Class = $Class.BaseType) {
        $comment = $Comments["P:$($Class.Namespace).$($Class.Name).$Name"]
        if ($comment -and $comment['summary']) { return (Format-Paragraph $comment['summary']) + (Format-Paragraph $comment['remarks']) }
    }
}

function Format-TypeHelp([string] $Name, [hashtable] $Comments) {
    $comment = $Comments["T:$($Name -replace '\[\]$')"]
    "<dev:type><maml:name>$Name</maml:name></dev:type><maml:description>$(if ($comment) { Format-Paragraph $comment['summary'] })</maml:description>"
}

function Format-ExampleHelp([Xml.XmlElement] $Example, [int] $Number) {
    $text = $Example.Clone()
    if (-not $text['code']) { throw "An <example> has no <code>: $($Example.InnerText)" }
    $lines = $text.RemoveChild($text['code']).InnerText -replace '^\s*\n|\s+$' -split '\r?\n'
    $indent = ($lines -match '\S' | ForEach-Object { $_.Length - $_.TrimStart().Length } | Measure-Object -Minimum).Minimum
    $code = [Security.SecurityElement]::Escape($lines -replace "^ {0,$indent}" -join "`n")
    "<command:example><maml:title>--- Example $Number ---</maml:title><dev:code>$code</dev:code><dev:remarks>$(Format-Paragraph $text)</dev:remarks></command:example>"
}

# A <para> or a list's <item> is a paragraph, and so is the text between them.
function Format-Paragraph([Xml.XmlElement] $Element) {
    if (-not $Element) { return '' }
    $paragraphs = (Format-Inline $Element) -split "`0" -replace '\s+', ' ' | ForEach-Object Trim | Where-Object { $_ }
    -join @($paragraphs | ForEach-Object { "<maml:para>$_</maml:para>" })
}

function Format-Inline([Xml.XmlNode] $Node) {
    if ($Node -isnot [Xml.XmlElement]) { return [Security.SecurityElement]::Escape($Node.Value) }
    if ($Node.IsEmpty -and $Node.HasAttributes) {
        $target = $Node.Attributes[0].Value
        $word = ($target -replace '\(.*' -split '\.')[-1]
        if ($target -like 'P:QFidelity.Cmdlets.*Command.*') { return "-$word" }
        return $word -creplace '^([A-Z][a-z]+)(\w+)Command$', '$1-$2'
    }
    $text = -join @($Node.ChildNodes | ForEach-Object { Format-Inline $_ })
    switch ($Node.LocalName) {
        { $_ -in 'para', 'item' } { "`0$text`0" }
        'term' { "${text}: " }
        default { $text }
    }
}
