<Objs Version="1.1.0.1" xmlns="http://schemas.microsoft.com/powershell/2004/04">
  <Obj RefId="0">
    <TN RefId="0">
      <T>QFidelity.Estimation.FidelityEstimate</T>
      <T>System.Object</T>
    </TN>
    <ToString>Bell: F = 0.9296 in [0.9002, 0.9538] at 95% from 1,130 shots</ToString>
    <Props>
      <S N="Target">Bell</S>
      <S N="Protocol">Optimized</S>
      <Db N="Fidelity">0.9296460176991155</Db>
      <Db N="RawFidelity">0.9296460176991155</Db>
      <Db N="Lower">0.9001579236394941</Db>
      <Db N="Upper">0.9538207180035985</Db>
      <Db N="Confidence">0.95</Db>
      <I64 N="Shots">1130</I64>
      <I32 N="SettingCount">12</I32>
      <I32 N="Batches">6</I32>
      <I64 N="Seed">1</I64>
      <Db N="PreparationError">0</Db>
      <B N="Drifted">false</B>
      <B N="CertifiesEntanglement">true</B>
    </Props>
    <MS>
      <S N="QFidelityState">{"format":"qfidelity-estimate","version":1,"protocol":"Optimized","confidence":0.95,"seed":1,"drifted":false,"time":"2026-12-21T16:41:08.5646929\u002B00:00","options":{"Precision":"0.03"},"preparationError":null,"history":[{"shots":32,"raw":0.9062500000000004,"lower":0.21137401557049895,"upper":0.9964588031760968},{"shots":96,"raw":0.9531250000000004,"lower":0.7026360554226587,"upper":0.9949515140735201},{"shots":288,"raw":0.9218750000000004,"lower":0.8426008000873257,"upper":0.966941832529699},{"shots":864,"raw":0.9288194444444449,"lower":0.8937018921445,"upper":0.9557224077277435},{"shots":1075,"raw":0.9274418604651167,"lower":0.8965589672242822,"upper":0.9524272498302196},{"shots":1130,"raw":0.9296460176991155,"lower":0.9001579236394941,"upper":0.9538207180035985}],"target":{"format":"qfidelity-target","version":1,"name":"Bell","sources":[{"ancillas":[],"circuit":{"qubitNumbers":"0 1","physical":false,"measured":"0 1","classicalBits":2,"classicalIndex":"0 1","gates":[{"name":"cx"},{"name":"h"}],"operations":["0 0 0 1","1 0 0"]}}]},"counts":{"Z\u002BZ\u002B":{"00":48,"01":3,"10":47,"11":2},"Y\u002BY-":{"00":37,"11":35,"10":2,"01":2},"X\u002BX-":{"10":45,"11":45,"00":2,"01":2},"Y\u002BY\u002B":{"01":46,"10":48,"00":4,"11":2},"Y-Y\u002B":{"00":51,"01":3,"11":52,"10":2},"Y-Y-":{"01":44,"10":46,"11":3,"00":1},"X\u002BX\u002B":{"00":50,"01":51,"11":3,"10":1},"Z\u002BZ-":{"01":45,"11":45,"00":2,"10":1},"X-X-":{"00":41,"01":44,"11":2,"10":2},"X-X\u002B":{"10":46,"11":47,"01":3,"00":2},"Z-Z-":{"00":45,"10":45,"11":3,"01":2},"Z-Z\u002B":{"01":36,"11":38,"00":2,"10":2}}}</S>
    </MS>
  </Obj>
</Objs>