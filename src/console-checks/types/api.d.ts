/** Anything that can be rendered. */
type View = import("preact").ComponentChildren;

/** A query, in which empty values are left out. */
type Query = Record<string, string | number | boolean | undefined>;

/** The shapes of the admin API, as openapi.json describes them. */
declare namespace Api {
  type Page<T> = { items: T[]; next?: string; complete?: boolean };
  type Entry<T> = { name: string; etag: string; global?: boolean; value: T };
  type Labels = { label?: string; description?: string };
  type Terms = { object?: string; when?: string; expires?: string };
  type FullGrant = Terms & { permission: string };
  type Grant = string | FullGrant;
  type Assigned = string | { role?: string; capability?: string; expires?: string };
  type Grants = { allow?: Grant[]; deny?: Grant[] };
  type Capability = Labels & Grants;
  type Role = Labels &
    Grants & { guard?: string; system?: boolean; inherits?: string[]; capabilities?: string[] };
  type Feature = Labels & {
    permissions?: string[];
    roles?: string[];
    when?: string;
    conditional?: boolean;
    enabled?: boolean;
  };
  type Settings = {
    disabled?: boolean;
    attributes?: Record<string, unknown>;
    flags?: Record<string, boolean>;
  };
  type Tenant = Labels & Settings;
  type Subject = Settings & Grants & { roles?: Assigned[]; capabilities?: Assigned[] };
  type Holder = { name: string; roles: string[] };
  type Usage = { name: string; holders: number; heirs: number };
  type Reach = { subjects: number; tenants: number; heirs: number; complete: boolean };
  type Source = FullGrant & { via: string[] };
  type Effective = {
    barred?: string;
    roles: string[];
    allow: Source[];
    deny: Source[];
    permissions: { name: string; allowed: boolean; reason: string; sources: Source[] }[];
  };
  type Whoami = {
    name: string;
    permissions: string[];
    tenants: { name: string; permissions: string[] }[];
    next?: string;
  };
  type Verdict = {
    allowed?: boolean;
    reason?: string;
    explanation?: string[];
    route?: string;
    requirement?: string;
    tenantMode?: string;
    shadow?: boolean;
  };
  type Located = { line?: number; path?: string; message: string };
  type Difference = {
    effect: "added" | "changed" | "removed";
    kind: string;
    tenant?: string;
    name: string;
    before?: Record<string, unknown>;
    after?: Record<string, unknown>;
  };
  type Written = {
    revision?: number;
    changed?: boolean;
    confirmed?: string[];
    pending?: string[];
    counts?: { added?: number; changed?: number; removed?: number; unlisted?: number };
    differences?: Difference[];
    warnings?: Located[];
    rows?: number;
    key?: string;
    warning?: string;
  };
  type Key = {
    id: string;
    subject: string;
    tenant?: string;
    label?: string;
    scopes?: string[];
    expires?: string;
    createdAt: string;
    createdBy: string;
  };
  type Change = {
    revision: number;
    at: string;
    actor: string;
    address?: string;
    reason?: string;
    action: string;
    tenant?: string;
    target?: string;
    entries: Difference[];
    next?: string;
  };
  type Decision = {
    id: string;
    at: string;
    requestId: string;
    subject: string;
    impersonator?: string;
    tenant?: string;
    route?: string;
    method: string;
    path: string;
    permissions?: string[];
    object?: string;
    outcome: "allow" | "deny" | "shadow_deny";
    reason: string;
  };
  type Tally = { allow: number; deny: number; shadowDeny: number };
  type Summary = {
    steps: (Tally & { at: string })[];
    routes: (Tally & { route?: string })[];
    complete?: boolean;
  };
  type ClusterNode = {
    id: string;
    name: string;
    address?: string;
    self: boolean;
    startedAt: string;
    revision: number;
    holdsLease: boolean;
    leaseLeftMillis: number;
    memoryHits: number;
    memoryMisses: number;
    redisHits: number;
    redisMisses: number;
    databaseLoads: number;
  };
  type Cluster = { revision: number; nodes: ClusterNode[] };
}
