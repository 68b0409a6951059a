/** The names that the compiler needs from the library; docs/library-interface.md says what each must do. */

export type LibraryRoutine =
  // Ranges
  | 'chpl_range'
  | 'chpl_openRange'
  | 'chpl_lowRange'
  | 'chpl_highRange'
  | 'chpl_openHighRange'
  | 'chpl_unboundedRange'
  // Domains and arrays
  | 'chpl_domainLiteral'
  | 'chpl_arrayLiteral'
  | 'chpl_shapedLiteral'
  | 'chpl_associativeLiteral'
  | 'chpl_domainType'
  | 'chpl_domainOfType'
  | 'chpl_subdomainType'
  | 'chpl_sparseType'
  | 'chpl_arrayType'
  | 'chpl_dmappedType'
  | 'chpl_dmapped'
  | 'chpl_indexType'
  | 'chpl_accepts'
  | 'chpl_materialize'
  | 'chpl_checkZip'
  | 'chpl_checkFormalDomain'
  | 'chpl_checkCopy'
  | 'chpl_checkResult'
  | 'chpl_conform'
  | 'chpl_compoundType'
  | 'chpl_emptyDescriptor'
  | 'chpl_dataAddress'
  // Loops and reductions
  | 'chpl_iterate'
  | 'chpl_counter'
  | 'chpl_reduce'
  | 'chpl_scan'
  | 'chpl_scanInto'
  | 'chpl_lendItems'
  | 'chpl_beginText'
  | 'chpl_extendText'
  | 'chpl_runInParallel'
  | 'chpl_staysSerial'
  | 'chpl_loopStaysSerial'
  | 'chpl_anyElement'
  | 'chpl_firstTotal'
  | 'chpl_arrayShapedLike'
  | 'chpl_checkSameShape'
  | 'chpl_reduceBegin'
  // Tasks and locales
  | 'chpl_serialEnter'
  | 'chpl_serialLeave'
  | 'chpl_beginFailed'
  | 'chpl_localeId'
  | 'chpl_localeFromId'
  | 'chpl_localeCount'
  | 'chpl_regionOf'
  | 'chpl_enterRegion'
  // Static variables
  | 'chpl_claimStatic'
  | 'chpl_publishStatic'
  | 'chpl_releaseStatic'
  | 'chpl_withdrawStatic'
  // Errors
  | 'chpl_throwing'
  | 'chpl_nilThrownError'
  | 'chpl_uncaught'
  | 'chpl_classCastError'
  | 'chpl_allocateWith'
  | 'chpl_enumCastError'
  // The command line
  | 'chpl_configIsSet'
  | 'chpl_configValue'
  | 'chpl_mainArguments'
  // Operators that are too long to emit in line
  | 'chpl_integerPower'
  | 'chpl_realPower'
  | 'chpl_complexPower'
  | 'chpl_activeIndex'
  | 'chpl_primitive'
  | 'chpl_fieldsEqual'
  | 'chpl_fieldsLess'
  // Older spellings
  | 'chpl_modernArgument';

export const REDUCE_OPERATORS: Readonly<Record<string, `chpl_${string}Op`>> = {
  '+': 'chpl_SumOp',
  '*': 'chpl_ProductOp',
  '&&': 'chpl_LogicalAndOp',
  '||': 'chpl_LogicalOrOp',
  '&': 'chpl_BitAndOp',
  '|': 'chpl_BitOrOp',
  '^': 'chpl_BitXorOp',
  min: 'chpl_MinOp',
  max: 'chpl_MaxOp',
  minmax: 'chpl_MinMaxOp',
  minloc: 'chpl_MinLocOp',
  maxloc: 'chpl_MaxLocOp',
};

export type LibraryType =
  | 'string'
  | 'bytes'
  | '_array'
  | '_domain'
  | 'DefaultSparseDom'
  | 'DefaultSparseArr'
  | 'range'
  | 'DefaultRectangularArr'
  | 'DefaultRectangularDom'
  | '_sync'
  | '_single'
  | '_atomic'
  | 'RootClass'
  | 'Error'
  | 'chpl_TaskGroup'
  | `chpl_${string}Op`;

/** The standard interfaces. A type may name them, and nothing checks it further. */
export const STANDARD_INTERFACES: ReadonlySet<string> = new Set([
  'hashable',
  'contextManager',
  'serializable',
  'writeSerializable',
  'readDeserializable',
  'initDeserializable',
  'allocator',
  'keyComparator',
  'keyPartComparator',
  'relativeComparator',
  'sortComparator',
]);
