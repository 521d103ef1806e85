# The name resolves to every ready silo, so clients in the cluster use --cluster sidelobe:30000.
apiVersion: v1
kind: Service
metadata:
  name: sidelobe
spec:
  clusterIP: None
  selector:
    app: sidelobe
  ports:
    - name: gateway
      port: 30000
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sidelobe
spec:
  replicas: 3
  selector:
    matchLabels:
      app: sidelobe
  template:
    metadata:
      labels:
        app: sidelobe
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: silo
          image: sidelobe
          args: [silo, --address, $(POD_IP), --health-port, "8080", --password-file, /database/password, --json]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: SIDELOBE_STORE
              value: postgres://sidelobe@sidelobe-postgres/sidelobe
            - name: SIDELOBE_TLS
              value: /tls
          ports:
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            - { name: health, containerPort: 8080 }
          livenessProbe:
            httpGet: { path: /healthz, port: health }
            initialDelaySeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: health }
            periodSeconds: 3
            timeoutSeconds: 3
          # The silo takes its threads and its memory from these limits.
          resources:
            limits:
              cpu: "4"
              memory: 8Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
            - { name: database, mountPath: /database, readOnly: true }
            - { name: scratch, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: sidelobe-tls }
        - name: database
          secret: { secretName: sidelobe-database }
        - name: scratch
          emptyDir: {}
