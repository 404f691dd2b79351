 cpu 6800
rec struct dots
k rmb 1
in struct
j ds.w 1
 endstruct
rec endstruct
v rec
s set "#1+2"
 if substr(s,0,1)="#"
s set substr(s,1,strlen(s)-1)
 fcb val(s),rec.in_j,upstring(s+"a"),momcpuname
 endif
 fcc "m s f cil"
