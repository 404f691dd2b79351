* Marked parameters
P MACRO "A,"B
 IFNB <"B>
 FCB "A,"B TWO
 ENDIF
 IRPC %I,12
V%I SET %I
 ENDR
 ENDM
 P <1,2>,3
 IRP N,<1,<2,3>>
 FCB N
 ENDM
