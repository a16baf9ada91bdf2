\ Pack the most valuable things that fit in 7.5 kg. The stove is of no use without fuel.
Maximize
 value: 4.5 tent + 3.25 stove + 0.5 fuel + 1.75 water + 2 rope
Subject To
 load: 3.5 tent + 1.5 stove + 0.5 fuel + 1 water + 2 rope + 0.5 spare = 7.5
 cooking: stove - fuel <= 0
Bounds
 water <= 3
Binary
 tent stove fuel rope
General
 water spare
End
