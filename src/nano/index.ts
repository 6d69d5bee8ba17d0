export * from './chain/address.js';
export { formatNano, parseNano } from './chain/amount.js';
export {
  hashBlock,
  signBlock,
  verifyBlock,
  type SignedBlock,
  type StateBlock,
} from './chain/block.js';
export { accountOf, deriveAccounts, type DeriveOptions, type NanoAccount } from './chain/keys.js';
export * from './chain/work.js';
export * from './config.js';
export type { AccountStatus } from './ledger/accounts.js';
export type * from './ledger/options.js';
export { planTransfer } from './plan/planner.js';
export type { NoiseFrequency, NoiseOptions, PlannedTransfer, Transfer } from './plan/planner.js';
export {
  plotNoise,
  simulateNoise,
  type NoiseSimulation,
  type SimulateNoiseOptions,
} from './plan/simulate.js';
export * from './run.js';
export * from './unstick.js';
export { createWallet, openWallet, readNanoiseWallet } from './wallet/wallet.js';
export type { CreateWalletOptions, NanoWallet, WalletOptions } from './wallet/wallet.js';
export type { FilePath } from '../core/files/file-path.js';
