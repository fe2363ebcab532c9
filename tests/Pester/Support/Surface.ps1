# The public surface of the imported module, one promise a line. A change that breaks a promise removes or alters
# its line; an addition only adds lines.
using namespace System.Reflection

function Get-Surface {
    $types = [QFidelity.ErrorId].Assembly.GetExportedTypes() + [QFidelity.Cmdlets.QFidelityCommand].Assembly.GetExportedTypes()
    $lines = @(
        foreach ($type in $types | Where-Object { -not $_.IsSubclassOf([Management.Automation.Cmdlet]) }) { Get-TypeSurface $type }
        foreach ($command in Get-Command -Module QFidelity) { Get-CmdletSurface $command }
        foreach ($data in Get-TypeData 'QFidelity.*') { $data.Members.Keys.ForEach({ "$($data.TypeName) has extended member $_" }) }
    )
    [Collections.Generic.SortedSet[string]]::new([string[]] $lines, [StringComparer]::Ordinal)
}

# Result properties and error ids are members of public types.
function Get-TypeSurface([type] $Type) {
    $name = $Type.FullName
    "$name is $($Type.IsEnum ? 'an enum' : $Type.IsInterface ? 'an interface' : $Type.IsValueType ? 'a struct' : 'a class')"
    if ($Type.IsEnum) { return $Type.GetEnumNames().ForEach({ "$name.$_ = $([long] [Enum]::Parse($Type, $_))" }) }

    # The interfaces of a framework base class differ between versions of .NET.
    $inherited = @(if ($Type.BaseType) { $Type.BaseType.GetInterfaces() })
    foreach ($parent in @($Type.BaseType) + $Type.GetInterfaces()) {
        if ($parent -and $parent.IsVisible -and $parent -notin $inherited + @([object], [ValueType])) { "$name is a $($parent.ToString())" }
    }

    # A new member of an interface breaks those who implement it.
    if ($Type.IsInterface) { "$name requires $($Type.GetMethods().Where({ $_.IsAbstract }).Name | Sort-Object)" }

    foreach ($member in $Type.GetMembers('Public, Instance, Static, DeclaredOnly')) {
        if ($member -is [FieldInfo]) { "$name.$($member.Name): $($member.FieldType.ToString())" }
        if ($member -isnot [MethodBase] -or $member.Name -like '<*') { continue }
        $parameters = $member.GetParameters().ForEach({ "$($_.ParameterType.ToString()) $($_.Name)$(if ($_.IsOptional) { " = $($_.DefaultValue ?? 'default')" })" })
        "$name.$($member.Name)($($parameters -join ', '))$(if ($member -is [MethodInfo]) { ": $($member.ReturnType.ToString())" })$(if ($member.IsStatic) { ', static' })"
    }
}

function Get-CmdletSurface([Management.Automation.CmdletInfo] $Command) {
    $name = $Command.Name
    $common = [Management.Automation.Cmdlet]::CommonParameters
    $Command.OutputType.ForEach({ "$name writes $($_.Name)" })
    if ($Command.DefaultParameterSet) { "$name defaults to set $($Command.DefaultParameterSet)" }

    foreach ($parameter in $Command.Parameters.Values | Where-Object Name -NotIn $common) {
        $subject = "$name -$($parameter.Name)"
        "${subject}: $($parameter.ParameterType.ToString())"
        $parameter.Aliases.ForEach({ "$subject has alias $_" })
        foreach ($choices in $parameter.Attributes.Where({ $_ -is [ValidateSet] })) { $choices.ValidValues.ForEach({ "$subject accepts $_" }) }
    }

    foreach ($set in $Command.ParameterSets) {
        $subject = "$name set $($set.Name)"
        # One line for all, since a new mandatory parameter breaks every existing call.
        "$subject requires [$($set.Parameters.Where({ $_.IsMandatory }).Name | Sort-Object)]"
        foreach ($parameter in $set.Parameters | Where-Object Name -NotIn $common) {
            "$subject takes -$($parameter.Name)"
            if ($parameter.Position -ge 0) { "$subject takes -$($parameter.Name) at position $($parameter.Position)" }
            if ($parameter.ValueFromPipeline) { "$subject takes -$($parameter.Name) from the pipeline" }
            if ($parameter.ValueFromPipelineByPropertyName) { "$subject takes -$($parameter.Name) by property name" }
            if ($parameter.ValueFromRemainingArguments) { "$subject takes -$($parameter.Name) from remaining arguments" }
        }
    }
}
