* Adds up a sector, with an NMI due meanwhile, and then uses the other parts.
        ORG $40
SUM     RMB 1
NMIS    RMB 1
STRAPS  RMB 1
KEY     RMB 1
        ORG $100
        LDS #$7FF
        LDAA #1
        STAA $C116
        STAA $801A
        LDAA #$88
        STAA $8018
POLL    LDAA $8018
        BITA #2
        BEQ EMPTY
        ADDB $801B
        STAB $8015
EMPTY   BITA #1
        BNE POLL
        STAB SUM
        LDAA $8016
        STAA STRAPS
        STAA $8020
WAIT    LDAA $8017
        COMA
        BEQ WAIT
        STAA KEY
        CLR $8021
NMI     INC NMIS
        RTI
        ORG $FFFC
        FDB NMI
