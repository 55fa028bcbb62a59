# Knows the source annotations of Visual C++ (SAL 1, SAL 2 and those for drivers) by the words that they are made of.
# Microsoft's lists combine these into some thousand names.
package Annotations;
use strict;
use warnings;
use Exporter 'import';
our @EXPORT = qw(is_annotation);

sub any_of { return qr/(?:@{[join '|', @_]})/ }

my $sal_2 = any_of qw(
    Acquires Always Analysis At Benign Called Callers Check COM_Outptr Const Create Csalcat Deref Detaches Dispatch Enum Field
    Flt_CompletionContext Format Frees Function Global Group Guarded Has Inexpressible In Inout Interlocked Internal IRQL
    Kernel Literal Lock Maybe Maybenull Maybevalid Method Moves Must No Notliteral Notnull Notref Notvalid Null NullNull
    On Out Outptr Outref Points Post Pre Prepost Printf Raises Readable Releases Replaces Requires Reserved Result Ret
    Return Satisfies Scanf Strict Struct Success Swaps Translates Unchanged Unreferenced Use Valid When Writable Write);
my $count = any_of qw(bcount ecount xcount awcount);
my $sal_1_start = any_of qw(in out inout deref field struct_bcount struct_xcount), $count;
my $sal_1_word = any_of qw(
    in out inout opt z nz part full deref range bound data source post pre nullterminated nullnullterminated), $count;
my $sal_1_name = any_of qw(
    allocator analysis_(?:assume\w*|noreturn|hint) assume_(?:bound|validated) blocksOn bound byte_(?:read|writ)ableTo
    callback checkReturn control_entrypoint data_entrypoint deallocate(?:_opt)? elem_(?:read|writ)ableTo encoded_(?:array|pointer)
    exceptthat failure fallthrough file_parser\w* format_string gdi_entry inner_\w+ inexpressible_\w+
    (?:internal|kernel|user)_(?:code|driver|check) maybenull maybereadonly maybevalid nonvolatile notnull notreadonly
    notvalid nullnullterminated nullterminated out_has_type_adt_props out_(?:not_)?validated override
    possibly_not_?nullterminated post(?:_invalid|cond)? pre(?:cond)? range readableTo readonly refparam reserved
    rpc_entry success this_out_\w+ transfer typefix valid volatile writableTo drv_\w+);

sub is_annotation {
    my ($name) = @_;
    return $name =~ /^_$sal_2(?:_[a-z][a-zA-Z0-9]*|_Lock|_Outptr|_SEH)*_$/
        || $name =~ /^__(?:$sal_1_start(?:_$sal_1_word)*|$sal_1_name)$/;
}

1;
