<Objs Version="1.1.0.1" xmlns="http://schemas.microsoft.com/powershell/2004/04">
  <Obj RefId="0">
    <TN RefId="0">
      <T>QFidelity.Devices.SimulatedDevice</T>
      <T>QFidelity.Devices.Device</T>
      <T>System.Object</T>
    </TN>
    <ToString>simulated Bell (noise: Loss 0.2; Visibility 0.9)</ToString>
    <Props>
      <S N="Target">Bell</S>
      <S N="Noise">Loss 0.2; Visibility 0.9</S>
      <Db N="ExactFidelity">0.9500000000000002</Db>
      <Db N="ExactSuccessProbability">0.3200000000000001</Db>
      <I32 N="Qubits">2</I32>
      <S N="Label">bench</S>
    </Props>
    <MS>
      <MS N="QFidelityState">
        <S N="TypeName">QFidelity.Devices.SimulatedDevice</S>
        <S N="Json">{"format":"qfidelity-device","version":2,"label":"bench","target":{"format":"qfidelity-target","version":2,"name":"Bell","announces":["01","11"],"sources":[{"ancillas":[],"circuit":{"qubitNumbers":"0 1","physical":false,"measured":"0 1","classicalBits":2,"classicalIndex":"0 1","gates":[{"name":"cx"},{"name":"h"}],"operations":["0 0 0 1","1 0 0"]}}]},"noise":{"Loss":[0.2],"Visibility":0.9}}</S>
      </MS>
    </MS>
  </Obj>
</Objs>