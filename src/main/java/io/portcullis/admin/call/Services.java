package io.portcullis.admin.call;

import io.portcullis.audit.DecisionLog;
import io.portcullis.cluster.Coherence;
import io.portcullis.config.Secret;
import io.portcullis.gate.Gate;
import io.portcullis.store.Database;
import io.portcullis.telemetry.Telemetry;
import io.vertx.core.Vertx;
import java.time.InstantSource;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * What the admin API works with.
 *
 * @param gates gives the gate of the config that is loaded now
 * @param ready whether the node should be sent traffic
 */
public record Services(
    Vertx vertx,
    Database database,
    Coherence coherence,
    DecisionLog decisions,
    Telemetry telemetry,
    Supplier<Gate> gates,
    Secret adminToken,
    BooleanSupplier ready,
    InstantSource clock) {}
