# One database server, without a replica or backups. A managed one can take its place.
apiVersion: v1
kind: Service
metadata:
  name: sidelobe-postgres
spec:
  selector:
    app: sidelobe-postgres
  ports:
    - port: 5432
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: sidelobe-postgres
spec:
  serviceName: sidelobe-postgres
  selector:
    matchLabels:
      app: sidelobe-postgres
  template:
    metadata:
      labels:
        app: sidelobe-postgres
    spec:
      automountServiceAccountToken: false
      containers:
        - name: postgres
          image: postgres:17
          args: [-c, max_connections=400]
          env:
            - name: POSTGRES_USER
              value: sidelobe
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: sidelobe-database
                  key: password
            - name: PGDATA
              value: /var/lib/postgresql/data/cluster
          ports:
            - containerPort: 5432
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=sidelobe]
          resources:
            requests:
              cpu: "1"
              memory: 1Gi
          volumeMounts:
            - name: data
              mountPath: /var/lib/postgresql/data
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 20Gi
